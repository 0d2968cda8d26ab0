package dev.stagewatch.guard;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitterFactory;

/**
 * Gives a job Hadoop's plain committer in place of an object store's own. Those insist on the
 * store's own class of file system, and would complete their uploads at the real path.
 */
public final class GuardedCommitters {
  private GuardedCommitters() {}

  public static Object around(Object factory, Object conf) {
    if (!factory.getClass().getName().startsWith("org.apache.hadoop.fs.")) return factory;
    FileOutputCommitterFactory plain = new FileOutputCommitterFactory();
    plain.setConf((Configuration) conf);
    return plain;
  }
}
