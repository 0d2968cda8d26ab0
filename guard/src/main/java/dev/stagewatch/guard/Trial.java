package dev.stagewatch.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** What one JVM knows of its trial: the scratch folder, and the local folders that pass through. */
final class Trial {
  private static Trial current;

  final Path scratch;
  final Marks marks;
  private final List<String> passingFolders = new ArrayList<>();
  private volatile Configuration knownConf;
  private volatile FileSystem scratchClient;

  Trial(String scratchUri, String... passing) {
    scratch = new Path(scratchUri);
    marks = new Marks(new Path(scratch, "marks"));
    for (String folder : passing) passingFolders.add(canonical(folder));
    if (isLocal(scratch)) passingFolders.add(canonical(scratch.toUri().getPath()));
  }

  static synchronized Trial current() {
    if (current == null) {
      Arguments given = Agent.arguments;
      current = new Trial(given.scratch(), given.passingFolders().toArray(new String[0]));
    }
    return current;
  }

  /** Whether changes to this local path, which has no links in it, are really made. */
  boolean passes(String path) {
    return passingFolders.stream().anyMatch(folder -> holds(folder, path));
  }

  /** A refusal has no settings at hand, and scratch may need the job's credentials. */
  void remember(Configuration conf) {
    knownConf = conf;
  }

  /** It is not from Hadoop's cache, where it would fix the settings of the job's own client. */
  FileSystem scratchSystem(Configuration conf) throws IOException {
    FileSystem client = scratchClient;
    if (client == null || client instanceof GuardedFileSystem && isClosed(client)) {
      if (isLocal(scratch)) {
        client = new RawLocalFileSystem();
        client.initialize(scratch.toUri(), conf);
      } else {
        client = FileSystem.newInstance(scratch.toUri(), withSparkSettings(conf));
      }
      scratchClient = client;
    }
    return client instanceof GuardedFileSystem ? ((GuardedFileSystem) client).real : client;
  }

  private static boolean isClosed(FileSystem client) {
    return ((GuardedFileSystem) client).isClosed;
  }

  /** Hadoop keeps the first client of the local disk, which may be older than Spark's settings. */
  private static Configuration withSparkSettings(Configuration conf) {
    Configuration whole = new Configuration(conf);
    for (Map.Entry<String, String> setting : SparkSettings.forHadoop().entrySet()) {
      whole.set(setting.getKey(), setting.getValue());
    }
    return whole;
  }

  /** It leaves a note in scratch too, since the job may catch the error, or run far away. */
  IOException refusal(String what) {
    String message = "Stagewatch refused " + what;
    IOException refusal = new IOException(message);
    Configuration conf = knownConf == null ? new Configuration() : knownConf;
    try (OutputStream note = scratchSystem(conf).create(new Path(scratch, "refused"), false)) {
      note.write(message.getBytes(UTF_8));
    } catch (IOException earlierNote) {
      refusal.addSuppressed(earlierNote);
    }
    return refusal;
  }

  static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  static boolean holds(String folder, String path) {
    return path.startsWith(folder)
        && (path.length() == folder.length()
            || folder.endsWith("/")
            || path.charAt(folder.length()) == '/');
  }

  static String canonical(String localPath) {
    try {
      return new File(localPath).getCanonicalPath();
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  static Path child(Path folder, String relative) {
    // As a string, a name with a colon would be taken for a URI.
    return relative.isEmpty() ? folder : new Path(folder, new Path(null, null, "./" + relative));
  }
}
