package dev.stagewatch.guard;

import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Map;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.SparkContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;

/**
 * Stops a driver or an executor that has no guard, before it does any work. Only the agent puts
 * this class on the class path, so without the agent Spark fails as it looks for the plugin.
 */
public final class GuardPlugin implements SparkPlugin {
  private static final String NAMED_MASTER = "spark.stagewatch.master";

  public GuardPlugin() {
    // Naming the class loads it, which is when the agent hooks it.
    if (!Agent.hasHooked(FileSystem.class)) {
      throw new IllegalStateException("Stagewatch's guard is not loaded in this JVM");
    }
  }

  @Override
  public DriverPlugin driverPlugin() {
    return new DriverPlugin() {
      @Override
      public Map<String, String> init(SparkContext spark, PluginContext context) {
        checkMaster(Trial.current(), spark.master(), context.conf().get(NAMED_MASTER, ""));
        return Collections.emptyMap();
      }
    };
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return null;
  }

  static void checkMaster(Trial trial, String master, String named) {
    if (master.matches("yarn|local(\\[.*])?") || master.equals(named)) return;
    throw new UncheckedIOException(
        trial.refusal(
            "the master " + master + ", whose executors it cannot guard. Have the job use "
                + "local or yarn, also in its code and in spark-defaults.conf"));
  }
}
