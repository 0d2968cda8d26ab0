package dev.stagewatch.guard;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** The folders of Spark, YARN and S3A that are also used without Hadoop, and so must be real. */
public final class WorkingFolders {
  private static final Pattern STAGING =
      Pattern.compile("/\\.sparkStaging/application_\\d+_\\d+(?=/|$)");
  private static final Pattern S3_BLOCK = Pattern.compile("/\\.?s3ablock-[^/]*");
  /** The local folders that were made for this application. */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  static {
    String ofYarn = System.getenv("LOCAL_DIRS");
    for (String folder : ofYarn == null ? new String[0] : ofYarn.split(",")) {
      if (folder.matches(".*/appcache/application_\\w+/?")) OWN.add(Trial.canonical(folder));
    }
  }

  private final List<String> buffers = new ArrayList<>();

  WorkingFolders(Configuration conf) {
    for (String folder : conf.getTrimmedStrings("fs.s3a.buffer.dir")) {
      buffers.add(Trial.canonical(folder));
    }
    buffers.add(Trial.canonical(conf.get("hadoop.tmp.dir", "/tmp") + "/s3a"));
  }

  /** Notes a temporary folder that Spark has just made, under a random name. */
  public static Object around(Object folder) {
    OWN.add(Trial.canonical(folder.toString()));
    return folder;
  }

  boolean holds(String localPath) {
    for (File at = new File(localPath); at != null; at = at.getParentFile()) {
      if (OWN.contains(at.getPath())) return true;
    }
    for (String folder : buffers) {
      if (!Trial.holds(folder, localPath)) continue;
      if (S3_BLOCK.matcher(localPath.substring(folder.length())).matches()) return true;
    }
    return false;
  }

  /** S3A makes this folder before each first upload, also that of a mark. */
  boolean isBuffer(String localPath) {
    return buffers.contains(localPath);
  }

  /** The folder from which YARN fetches an application's files, if the path lies in one. */
  static String stagingFolderOf(String path) {
    Matcher match = STAGING.matcher(path);
    return match.find() ? path.substring(0, match.end()) : null;
  }
}
