package dev.stagewatch.guard;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Makes Stagewatch's items add to the lists in a properties file, which a --conf would replace.
 * Only spark-submit knows which file it reads, since a wrapper or spark-env.sh may name the folder.
 */
public final class SubmitArguments {
  private static final String MERGE = "mergeDefaultSparkProperties";
  private static final String AFTER_MERGE = "loadEnvironmentArguments";
  private static final String AFTER_LOADING = "validateArguments";
  private static final Pattern STEPS =
      Pattern.compile(String.join("|", MERGE, AFTER_MERGE, AFTER_LOADING));

  /** A jar that goes before those of --jars, spark.jars or a properties file. */
  private static final String FIRST_JAR = "spark.stagewatch.firstJar";

  /** The lists to which commands.ts adds an item, each with its separator. */
  private static final String[][] LISTS = {
    {"spark.plugins.defaultList", ","},
    {"spark.yarn.tags", ","},
    {"spark.yarn.dist.files", ","},
    {"spark.yarn.appMasterEnv.JAVA_TOOL_OPTIONS", " "},
    {"spark.executorEnv.JAVA_TOOL_OPTIONS", " "}
  };

  private static final Map<String, String> SET_ASIDE = new HashMap<>();

  private SubmitArguments() {}

  static byte[] insert(byte[] code) {
    return Hook.before(code, STEPS, "SubmitArguments", "before");
  }

  /** Spark's class is private to it, so it is known here by reflection. */
  public static void before(Object arguments, String step) throws ReflectiveOperationException {
    Class<?> type = arguments.getClass();
    @SuppressWarnings("unchecked")
    scala.collection.mutable.HashMap<String, String> settings =
        (scala.collection.mutable.HashMap<String, String>)
            type.getMethod("sparkProperties").invoke(arguments);
    if (step.equals(MERGE)) setAside(settings);
    if (step.equals(AFTER_MERGE)) putBack(settings);
    if (step.equals(AFTER_LOADING) && settings.contains(FIRST_JAR)) {
      String others = (String) type.getMethod("jars").invoke(arguments);
      String jars = settings.apply(FIRST_JAR) + (others == null ? "" : "," + others);
      type.getMethod("jars_$eq", String.class).invoke(arguments, jars);
    }
  }

  /** Where the line has items of its own, it replaces the file's, as it does outside a trial. */
  private static void setAside(scala.collection.mutable.HashMap<String, String> settings) {
    for (String[] list : LISTS) {
      String given = settings.contains(list[0]) ? settings.apply(list[0]) : "";
      if (given.contains("stagewatch") && !given.contains(list[1])) {
        SET_ASIDE.put(list[0], settings.remove(list[0]).get());
      }
    }
  }

  private static void putBack(scala.collection.mutable.HashMap<String, String> settings) {
    for (String[] list : LISTS) {
      String ours = SET_ASIDE.remove(list[0]);
      if (ours == null) continue;
      String ofFile = settings.contains(list[0]) ? settings.apply(list[0]) : "";
      settings.put(list[0], ofFile.isEmpty() ? ours : ofFile + list[1] + ours);
    }
  }
}
