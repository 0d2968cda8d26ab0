package dev.stagewatch.guard;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Refuses the changes that catalogs and table formats make without Hadoop's file systems. A rule
 * holds for every class of a type, a vendor's too, except for those known to change only files
 * through Hadoop, or to pass the call on to another class of that type.
 */
public final class Refusals {
  private static final String ICEBERG = "(.*\\.)?org\\.apache\\.iceberg\\.";
  private static final String DELTA = "(io|org\\.apache\\.spark\\.sql)\\.delta\\.";
  private static final String SOURCES = "org\\.apache\\.spark\\.sql\\.execution\\.datasources\\.";
  private static final String DDL = "(create|drop|purge|rename|alter|replace|(un)?register)";

  private static final List<Rule> RULES =
      Arrays.asList(
          new Rule(
              ICEBERG + "(catalog\\.(\\w*Catalog(\\$TableBuilder)?|SupportsNamespaces)"
                  + "|TableOperations|view\\.View(Operations|Builder))",
              "(commit|create|replace|createOrReplace)(Transaction)?|(set|remove)Properties|"
                  + "updateNamespaceMetadata|" + DDL + "(Table|View|Namespace)",
              ICEBERG + "(hadoop\\.Hadoop(Catalog|Tables|TableOperations)|CachingCatalog"
                  + "|BaseTransaction)(\\$\\w+)?",
              "an Iceberg catalog that it cannot copy. Give the job a catalog of the type hadoop"),
          new Rule(
              ICEBERG + "io\\.FileIO",
              "newOutputFile|delete(File|Files|Prefix)",
              ICEBERG + "(hadoop\\.HadoopFileIO|io\\.ResolvingFileIO"
                  + "|encryption\\.EncryptingFileIO(\\$\\w+)?"
                  + "|spark\\.source\\.SerializableFileIOWithSize)",
              "which does not write through Hadoop. Set the catalog's io-impl to "
                  + "org.apache.iceberg.hadoop.HadoopFileIO"),
          new Rule(
              DELTA + "storage\\.(LogStore|commit\\.CommitCoordinatorClient)",
              // S3DynamoDBLogStore also repairs its entries as it reads.
              "write|putExternalEntry|commit|registerTable",
              DELTA + "storage\\.((HDFS|Local|Azure|GCS|S3SingleDriver|IBMCOS|OracleCloud"
                  + "|Delegating)LogStore|LogStore(Inverse)?Adaptor)|"
                  + DELTA + "OptimisticTransaction\\w*\\$FileSystemBasedCommitCoordinatorClient",
              "which may register the commit outside the table's folder. Use Delta's default log "
                  + "store, and a table whose commits no catalog manages"),
          new Rule(
              "org\\.apache\\.hudi\\.sync\\.common\\.HoodieSyncTool",
              // Hive's tool opens its metastore as it is made, and may be told to ignore a failure.
              "initSyncClient|syncHoodieTable",
              "",
              "which would change the real metastore. Set hoodie.datasource.meta.sync.enable and "
                  + "hoodie.datasource.hive_sync.enable to false"),
          new Rule(
              "org\\.apache\\.spark\\.sql\\.connector\\.catalog\\.CatalogPlugin",
              DDL + "(Table|View|Namespace)|stage(Create|Replace|CreateOrReplace)",
              ICEBERG + "spark\\.Spark\\w*Catalog|" + DELTA + "catalog\\.DeltaCatalog(V1)?|"
                  + "org\\.apache\\.spark\\.sql\\.hudi\\.catalog\\.HoodieCatalog|"
                  + SOURCES + "v2\\.V2SessionCatalog",
              "a catalog that it cannot copy. Have the job write to a path"),
          new Rule(
              SOURCES + "(jdbc\\.JdbcUtils\\$|v2\\.jdbc\\.JDBCTable)",
              "(save|truncate)Table|deleteWhere|(create|drop)Index",
              "",
              "which would change the real database. Write with DataFrameWriter.jdbc"));

  /** A class that a rule may hold for names one of these in its constants. */
  private static final String[] PACKAGES = {
    "org/apache/iceberg/", "delta/storage/", "hudi/sync/", "sql/connector/catalog/"
  };

  private static final Pattern CHANGES =
      Pattern.compile(RULES.stream().map(rule -> rule.methods).collect(Collectors.joining("|")));

  private static final ClassValue<List<Rule>> RULES_OF =
      new ClassValue<List<Rule>>() {
        @Override
        protected List<Rule> computeValue(Class<?> type) {
          return RULES.stream().filter(rule -> rule.holdsFor(type)).collect(Collectors.toList());
        }
      };

  private Refusals() {}

  private static final class Rule {
    final String types;
    final String methods;
    final String safeClasses;
    final String advice;

    Rule(String types, String methods, String safeClasses, String advice) {
      this.types = types;
      this.methods = methods;
      this.safeClasses = safeClasses;
      this.advice = advice;
    }

    boolean holdsFor(Class<?> type) {
      return !type.getName().matches(safeClasses) && isOfType(type);
    }

    private boolean isOfType(Class<?> type) {
      if (type == null) return false;
      return type.getName().matches(types)
          || isOfType(type.getSuperclass())
          || Stream.of(type.getInterfaces()).anyMatch(this::isOfType);
    }
  }

  /** Null if no rule can hold for the class. Its supertypes are not loaded yet, so calls decide. */
  static byte[] insert(byte[] code) {
    String text = new String(code, ISO_8859_1);
    for (String name : PACKAGES) {
      if (text.contains(name)) return Hook.before(code, CHANGES, "Refusals", "check");
    }
    return null;
  }

  public static void check(Object target, String method) {
    for (Rule rule : RULES_OF.get(target.getClass())) {
      if (!method.matches(rule.methods)) continue;
      String what = method + " in " + target.getClass().getName() + ", " + rule.advice;
      throw new UncheckedIOException(Trial.current().refusal(what));
    }
  }
}
