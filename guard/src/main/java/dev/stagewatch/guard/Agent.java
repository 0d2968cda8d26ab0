package dev.stagewatch.guard;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.net.URISyntaxException;
import java.security.ProtectionDomain;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Puts a guard around every file system, metastore client and catalog that a JVM makes. A setting
 * such as fs.s3a.impl could do the like, but a job's own code overrides it, and many do.
 */
public final class Agent implements ClassFileTransformer {
  /** They are not in {@link Trial}, which needs Hadoop, since not every JVM here has that. */
  static Arguments arguments;

  static volatile boolean hasSparkEnv;
  private static final String SPARKS_LAUNCHER = "org.apache.spark.launcher.Main ";
  private static final Set<String> HOOKED = ConcurrentHashMap.newKeySet();

  /** Most classes that a job loads are here, and none of them needs a {@link Refusals} check. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "dev/stagewatch/guard/|scala/|io/netty/|com/fasterxml/|software/amazon/awssdk/"
              + "|org/apache/(hadoop|logging|parquet|derby|iceberg/(shaded|relocated)"
              + "|spark(?!/sql/(delta|hudi|connector/catalog|execution/datasources/(v2/)?jdbc)))/");

  private Agent() {}

  /** The agent may be named in several variables, so that it survives a script that resets one. */
  public static void premain(String given, Instrumentation instrumentation)
      throws InterruptedException, URISyntaxException {
    if (arguments != null) return;
    // This JVM only prints the driver's command line, and the trial is timed with it.
    if (System.getProperty("sun.java.command", "").startsWith(SPARKS_LAUNCHER)) return;
    arguments = new Arguments(given);
    Connections.followThreads();
    instrumentation.addTransformer(new Agent());
    Supervision.ensure(arguments);
  }

  /** An application that does nothing, for spark-submit to fetch a job's packages. */
  public static void main(String[] unused) {}

  static boolean hasHooked(Class<?> type) {
    return HOOKED.contains(type.getName().replace('.', '/'));
  }

  @Override
  public byte[] transform(
      ClassLoader loader, String name, Class<?> earlier, ProtectionDomain domain, byte[] code) {
    if (name == null) return null;
    try {
      if (hasConnect(name)) return Hook.announce(code, "connect", "Connections");
      return loader == null ? null : guard(name, code);
    } catch (RuntimeException | LinkageError error) {
      // The JVM would swallow the error, and run the job with no guard.
      System.err.println("Error: Stagewatch cannot guard " + name + ": " + error);
      Runtime.getRuntime().halt(1);
      return null;
    }
  }

  /** The supervisor refuses a connection that is made in any other way, unless it is allowed. */
  private static boolean hasConnect(String name) {
    return name.equals("sun/nio/ch/Net")
        || name.equals("java/net/AbstractPlainSocketImpl")
        || name.equals("org/apache/hadoop/net/unix/DomainSocket")
        || name.endsWith("netty/channel/unix/Socket");
  }

  private static byte[] guard(String name, byte[] code) {
    byte[] hooked;
    switch (name) {
      case "org/apache/hadoop/fs/FileSystem":
        hooked = Hook.around(code, "createFileSystem", "GuardedFileSystem", false);
        if (hooked == null) break;
        hooked = Hook.before(hooked, Pattern.compile("initialize"), "GuardedFileSystem", "check");
        break;
      case "org/apache/hadoop/fs/AbstractFileSystem":
        hooked = Hook.around(code, "createFileSystem", "GuardedFileContext", true);
        break;
      case "org/apache/hadoop/mapreduce/lib/output/PathOutputCommitterFactory":
        hooked = Hook.around(code, "getCommitterFactory", "GuardedCommitters", true);
        break;
      case "org/apache/spark/sql/hive/client/IsolatedClientLoader":
        hooked = Hook.around(code, "createClient", "GuardedMetastore", false);
        break;
      case "org/apache/spark/sql/execution/datasources/jdbc/JdbcRelationProvider":
        hooked = Hook.instead(code, "createRelation", 4, "GuardedJdbc");
        break;
      case "org/apache/spark/scheduler/Task":
        hooked = Hook.before(code, Pattern.compile("run"), "Stages", "beforeTask");
        break;
      case "org/apache/spark/scheduler/DAGScheduler":
        hooked = Hook.before(code, Pattern.compile(".*StageAsFinished"), "Stages", "afterStage");
        break;
      case "org/apache/spark/network/util/JavaUtils":
        // Without this hook, Spark's temporary folders are only overlaid, which is safe.
        return Hook.around(code, "createDirectory", "WorkingFolders", false);
      case "org/apache/spark/deploy/SparkSubmitArguments":
        return SubmitArguments.insert(code);
      case "org/apache/spark/SparkEnv":
        hasSparkEnv = true;
        return null;
      default:
        return HARMLESS.matcher(name).lookingAt() ? null : Refusals.insert(code);
    }
    Objects.requireNonNull(hooked, "it lacks the method that the guard hooks");
    HOOKED.add(name);
    return hooked;
  }
}
