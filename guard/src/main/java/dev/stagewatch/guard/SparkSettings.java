package dev.stagewatch.guard;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.SparkEnv;
import scala.Tuple2;

/** The Hadoop settings that Spark was given, wherever this JVM has them so far. */
final class SparkSettings {
  private static final String PREFIX = "spark.hadoop.";

  private SparkSettings() {}

  static Map<String, String> forHadoop() {
    Map<String, String> settings = new HashMap<>();
    for (String key : System.getProperties().stringPropertyNames()) {
      if (!key.startsWith(PREFIX)) continue;
      settings.put(key.substring(PREFIX.length()), System.getProperty(key));
    }
    // A JVM such as that of `hdfs dfs` has no Spark.
    if (Agent.hasSparkEnv && SparkEnv.get() != null) {
      for (Tuple2<String, String> setting : SparkEnv.get().conf().getAllWithPrefix(PREFIX)) {
        settings.put(setting._1(), setting._2());
      }
    }
    return settings;
  }
}
