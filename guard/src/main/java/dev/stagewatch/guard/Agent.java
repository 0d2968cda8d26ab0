package dev.stagewatch.guard;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.regex.Pattern;

/**
 * Puts a guard around every file system, metastore client and Iceberg catalog that a JVM makes. A
 * setting such as fs.s3a.impl could do the like, but a job's own code overrides it, and many do.
 */
public final class Agent implements ClassFileTransformer {
  /** As {@link Routes} reads them. That class needs Hadoop, which not every JVM here has. */
  static String orders;

  private static final Pattern ICEBERG_CATALOG =
      Pattern.compile(
          "org/apache/iceberg/(.*/)?((BaseMetastore|REST)TableOperations|(Base|REST)ViewOperations"
              + "|(RESTSession|Hive|Jdbc|Glue|DynamoDb|Nessie)Catalog(\\$\\w*Builder)?)");

  private Agent() {}

  public static void premain(String arguments, Instrumentation instrumentation) {
    orders = arguments;
    instrumentation.addTransformer(new Agent());
  }

  /** An application that does nothing, for spark-submit to fetch a job's packages. */
  public static void main(String[] arguments) {}

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> earlier, ProtectionDomain domain, byte[] code) {
    try {
      if ("org/apache/hadoop/fs/FileSystem".equals(name)) {
        return Hook.insert(code, "createFileSystem", "GuardedFileSystem", false);
      }
      if ("org/apache/hadoop/fs/AbstractFileSystem".equals(name)) {
        return Hook.insert(code, "createFileSystem", "GuardedFileContext", true);
      }
      if ("org/apache/spark/sql/hive/client/IsolatedClientLoader".equals(name)) {
        return Hook.insert(code, "createClient", "GuardedMetastore", false);
      }
      if (name != null && ICEBERG_CATALOG.matcher(name).matches()) {
        return GuardedCatalog.insert(code);
      }
    } catch (RuntimeException | LinkageError error) {
      // The JVM would swallow the error, and run the job with no guard.
      System.err.println("Error: Stagewatch cannot guard " + name + ": " + error);
      Runtime.getRuntime().halt(1);
    }
    return null;
  }
}
