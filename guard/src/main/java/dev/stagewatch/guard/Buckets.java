package dev.stagewatch.guard;

import java.io.IOException;
import java.util.StringJoiner;
import org.apache.hadoop.conf.Configuration;

/**
 * Notes how the job reaches each bucket that it changes, so that the runner can look at the real
 * files afterwards. The job's own code may have named the server, which Spark's log does not show.
 */
final class Buckets {
  /** The runner's guarded.py reads this attribute of a bucket's root. */
  private static final String ACCESS = "access";

  /** None of these is a secret. */
  private static final String[] OPTIONS = {
    "endpoint.region", "path.style.access", "connection.ssl.enabled", "assumed.role.arn"
  };

  private Buckets() {}

  static void noteAccess(Overlay overlay, String root) throws IOException {
    if (!overlay.scheme.equals("s3a") || overlay.marks.attributesOf(root).containsKey(ACCESS)) {
      return;
    }
    Configuration conf = overlay.real.getConf();
    StringJoiner options = new StringJoiner(" ");
    options.add("endpoint=" + conf.getTrimmed("fs.s3a.endpoint", ""));
    for (String option : OPTIONS) {
      String value = conf.getTrimmed("fs.s3a." + option);
      if (value != null) options.add(option + "=" + value);
    }
    overlay.marks.addAttribute(overlay.scratchSystem(), root, ACCESS, options);
  }
}
