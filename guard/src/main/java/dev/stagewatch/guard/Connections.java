package dev.stagewatch.guard;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.regex.Pattern;

/**
 * Vouches to the supervisor for each connection that a client makes on the guard's behalf, or on
 * Spark's. The server does not tell, since the job's own code may know the same S3 or database.
 */
public final class Connections implements Runnable {
  /** The JDK's own classes cannot name this one, so {@link Hook} has them fetch this field. */
  public static final Runnable HOOK = new Connections();

  private static final String SPARK = "org\\.apache\\.spark\\.";

  /** Each of these changes nothing, or only what the guard redirects or refuses. */
  private static final Pattern GUARDED_CLIENTS =
      Pattern.compile(
          String.join(
              "|",
              // These are Hadoop's file systems, and the vendors'.
              "dev\\.stagewatch\\.guard\\.(Guarded|Refusing)FileSystem",
              "org\\.apache\\.hadoop\\.(fs|hdfs|crypto\\.key|yarn)\\.",
              "com\\.google\\.cloud\\.hadoop\\.(fs|gcsio)\\.",
              "com\\.amazon\\.ws\\.emr\\.hadoop\\.fs\\.(?!shaded)",
              // These read a catalog or a database.
              SPARK + "sql\\.hive\\.(client|security)\\.",
              "(.*\\.)?org\\.apache\\.iceberg\\.",
              SPARK + "sql\\.execution\\.datasources\\.(v2\\.)?jdbc\\."
                  + "JDBC(RDD|Relation|TableCatalog)",
              // With these Spark reaches its own processes, and fetches the job's files.
              SPARK + "network\\.client\\.TransportClientFactory",
              SPARK + "(deploy\\.(k8s|security)|scheduler\\.cluster\\.k8s)\\.",
              SPARK + "util\\.Utils\\$\\.doFetchFile",
              "org\\.apache\\.ivy\\."));

  /** An event loop or a connection pool has no client on its stack, but one has started it. */
  private static final ThreadLocal<Boolean> STARTED_BY_CLIENT =
      new InheritableThreadLocal<Boolean>() {
        @Override
        protected Boolean childValue(Boolean parent) {
          return isForClient();
        }
      };

  private Connections() {}

  /** A thread inherits only what its parent has set. */
  static void followThreads() {
    STARTED_BY_CLIENT.set(false);
  }

  @Override
  public void run() {
    if (!isForClient()) return;
    // A channel closes when an interrupted thread uses it.
    boolean wasInterrupted = Thread.interrupted();
    try (DatagramChannel channel = DatagramChannel.open()) {
      // The supervisor takes this datagram, and lets the thread's next connection through.
      channel.send(ByteBuffer.allocate(1), new InetSocketAddress("127.0.0.1", 9));
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    } finally {
      if (wasInterrupted) Thread.currentThread().interrupt();
    }
  }

  static boolean isForClient() {
    // These threads run the job's own code too, whoever happened to start them.
    boolean isShared =
        Thread.currentThread() instanceof ForkJoinWorkerThread || Stages.isTaskThread();
    if (!isShared && Boolean.TRUE.equals(STARTED_BY_CLIENT.get())) return true;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      String method = frame.getClassName().concat(".").concat(frame.getMethodName());
      if (GUARDED_CLIENTS.matcher(method).lookingAt()) return true;
    }
    return false;
  }
}
