package dev.stagewatch.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Where a job's writes go, on one file system. The agent's orders are lines, in Base64: the trial's
 * scratch folder, the time of the clones, and then each declared output. Output N goes to
 * writes/N/data in scratch.
 */
final class Routes {
  private static final List<String> ORDERS =
      Arrays.asList(new String(Base64.getUrlDecoder().decode(Agent.orders), UTF_8).split("\n"));
  static final Path SCRATCH = new Path(ORDERS.get(0));
  static final long CLONED_AT = Long.parseLong(ORDERS.get(1));

  private static final String UUID = "\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";
  /** The working folders of Spark, YARN and Hive. */
  private static final Pattern WORKING_FOLDER =
      Pattern.compile(
          "/(\\.sparkStaging|appcache/application_\\w+|_tmp_space\\.db|"
              + ("(spark|blockmgr|artifacts|temporary)-" + UUID + "|" + UUID + "_resources")
              + ")(/|$)");

  private final Configuration conf;
  /** Each real path, and then its stand-in. */
  private final List<Path[]> redirects = new ArrayList<>();

  private final List<Path> temporary = new ArrayList<>();

  Routes(FileSystem real) {
    conf = real.getConf();
    for (int line = 2; line < ORDERS.size(); line++) {
      Path declared = new Path(ORDERS.get(line));
      if (!isOn(real.getUri(), declared.toUri())) continue;
      Path output = real.makeQualified(Path.getPathWithoutSchemeAndAuthority(declared));
      Path folder = new Path(SCRATCH, "writes/" + (line - 2));
      redirects.add(new Path[] {output, child(folder, "data")});
      if (output.isRoot()) continue;
      // A local file's checksum lies beside it.
      Path checksum = child(output.getParent(), "." + output.getName() + ".crc");
      redirects.add(new Path[] {checksum, child(folder, ".data.crc")});
    }
    List<String> folders = new ArrayList<>(conf.getTrimmedStringCollection("fs.s3a.buffer.dir"));
    String user = System.getProperty("user.name");
    folders.add(conf.get("hadoop.tmp.dir", "/tmp/hadoop-" + user) + "/s3a");
    folders.add(conf.get("hive.exec.scratchdir", "/tmp/hive"));
    folders.add(System.getProperty("java.io.tmpdir") + "/" + user);
    for (String folder : folders) temporary.add(new Path(folder));
  }

  /** Null unless the path, which is qualified, lies in a declared output. */
  Path standIn(Path path) {
    if (isInScratch(path)) return null;
    for (Path[] redirect : redirects) {
      if (holds(redirect[0], path)) return moved(path, redirect[0], redirect[1]);
    }
    return null;
  }

  /** Whether a change there harms nothing. */
  boolean isFree(Path path) {
    if (isInScratch(path) || WORKING_FOLDER.matcher(path.toUri().getPath()).find()) return true;
    // Hive names each session's folder by a UUID, and S3A each buffer as a block.
    String name = "(?s).*/(" + UUID + "(/.*)?|\\.?s3ablock-[^/]*)";
    for (Path folder : temporary) {
      if (holds(folder, path) && path.toUri().getPath().matches(name)) return true;
    }
    return false;
  }

  /** Whether such a folder may be made, though nothing else may be changed there. */
  boolean isTemporary(Path path) {
    return temporary.stream().anyMatch(folder -> holds(folder, path) || holds(path, folder));
  }

  boolean isAboveOutput(Path path) {
    return redirects.stream().anyMatch(redirect -> holds(path, redirect[0]));
  }

  IOException refusal(String action, Path path) {
    String output = path.toString().replaceFirst("/(_temporary|\\.(spark|hive)-staging).*", "");
    return refusal(
        "Stagewatch refused to " + action + " " + output + ". If that is the job's output, "
            + "add it to the query's writes, or pass --writes " + output,
        conf);
  }

  /** It leaves a note in scratch too, since the job may catch the error, or run far away. */
  static IOException refusal(String message, Configuration conf) {
    IOException refusal = new IOException(message);
    Path note = new Path(SCRATCH, "refused");
    try (OutputStream stream = note.getFileSystem(conf).create(note, false)) {
      stream.write(message.getBytes(UTF_8));
    } catch (IOException earlierNote) {
      refusal.addSuppressed(earlierNote);
    }
    return refusal;
  }

  /** The path that is to `to` as `path` is to `from`. */
  static Path moved(Path path, Path from, Path to) {
    String rest = path.toUri().getPath().substring(from.toUri().getPath().length());
    return rest.matches("/?") ? to : child(to, rest.replaceFirst("^/", ""));
  }

  private static Path child(Path folder, String name) {
    // As a string, a name with a colon would be taken for a URI.
    return new Path(folder, new Path(null, null, "./" + name));
  }

  private static boolean isInScratch(Path path) {
    return isOn(path.toUri(), SCRATCH.toUri()) && holds(SCRATCH, path);
  }

  /** What a declaration leaves out fits any file system. */
  private static boolean isOn(URI system, URI declared) {
    return (declared.getScheme() == null || declared.getScheme().equals(system.getScheme()))
        && (declared.getAuthority() == null || hostOf(declared).equals(hostOf(system)));
  }

  private static String hostOf(URI uri) {
    return String.valueOf(uri.getAuthority()).replaceFirst(":\\d+$", "");
  }

  private static boolean holds(Path folder, Path path) {
    return withSlash(path).startsWith(withSlash(folder));
  }

  private static String withSlash(Path path) {
    String text = path.toUri().getPath();
    return text.endsWith("/") ? text : text + "/";
  }
}
