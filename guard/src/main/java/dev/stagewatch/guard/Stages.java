package dev.stagewatch.guard;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the moments at which a JVM must see what the others have changed: an executor before its
 * first task of a stage, and the driver after a stage. The tasks of one stage are independent.
 */
public final class Stages {
  private static final AtomicLong EPOCH = new AtomicLong();
  private static final Set<String> BEGUN = new HashSet<>();
  private static final ThreadLocal<Boolean> IS_TASK = ThreadLocal.withInitial(() -> false);

  private Stages() {}

  /** Spark's Task is private to it, so it is known here by reflection. */
  public static void beforeTask(Object task, String method) throws ReflectiveOperationException {
    IS_TASK.set(true);
    Class<?> type = task.getClass();
    Object stage = type.getMethod("stageId").invoke(task);
    String attempt = stage + "." + type.getMethod("stageAttemptId").invoke(task);
    synchronized (BEGUN) {
      if (BEGUN.add(attempt)) EPOCH.incrementAndGet();
    }
  }

  public static void afterStage(Object scheduler, String method) {
    EPOCH.incrementAndGet();
  }

  static long epoch() {
    return EPOCH.get();
  }

  static boolean isTaskThread() {
    return IS_TASK.get();
  }
}
