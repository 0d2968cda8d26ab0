package dev.stagewatch.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two views of one trial, as a driver and an executor have, take turns at random changes. */
class RandomChangesTest {
  private static final int SEEDS = Integer.getInteger("seeds", 4);
  private static final int STEPS = 40;
  private static final String[] NAMES = {"a", "b c", "d=%2F+é"};
  private static final String[] ACTIONS = {
    "create", "overwrite", "append", "mkdirs", "rename", "rename", "delete", "deleteAll", "list"
  };

  @ParameterizedTest(name = "{0} with scratch on {1}")
  @CsvSource({"file,file", "hdfs,hdfs", "hdfs,file", "file,hdfs"})
  void theViewIsLikeARealCopyAndTheOriginalStays(String scheme, String scratchScheme)
      throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) check(scheme, scratchScheme, seed);
  }

  private static void check(String scheme, String scratchScheme, int seed) throws IOException {
    Random random = new Random(31L * seed + (scheme + scratchScheme).hashCode());
    FileSystem real = Disks.system(scheme);
    Path original = Disks.newFolder(scheme);
    Path copy = Disks.newFolder(scheme);
    for (int file = 0; file < 10; file++) {
      String path = anyPath(random);
      for (Path root : new Path[] {original, copy}) act(real, root, "create", path, "real" + file);
    }
    Map<String, String> before = fingerprint(real, original);
    String scratch = Disks.newFolder(scratchScheme).toString();
    FileSystem[] views = {view(real, scratch), view(real, scratch)};

    List<String> steps = new ArrayList<>();
    for (int step = 0; step < STEPS; step++) {
      String action = ACTIONS[random.nextInt(ACTIONS.length)];
      String path = anyPath(random);
      String argument = action.equals("rename") ? anyPath(random) : "step" + step;
      // The local disk copies a folder into itself until the path is too long.
      if (scheme.equals("file") && argument.startsWith(path + "/")) continue;
      // It also copies a file onto itself, and then deletes it.
      if (scheme.equals("file") && new Path(path).getParent().toString().equals(argument)) continue;
      steps.add(action + " " + path + " " + argument);
      String story = "seed " + seed + ": " + steps;
      assertEquals(
          act(real, copy, action, path, argument),
          act(views[random.nextInt(2)], original, action, path, argument),
          story);
      Stages.afterStage(null, null);
      assertEquals(Disks.contents(real, copy), Disks.contents(views[step % 2], original), story);
    }
    assertEquals(Disks.contents(real, copy), Disks.contents(view(real, scratch), original));
    assertEquals(before, fingerprint(real, original));
  }

  private static FileSystem view(FileSystem real, String scratch) {
    return new GuardedFileSystem(real, new Trial(scratch));
  }

  private static String anyPath(Random random) {
    List<String> names = new ArrayList<>();
    for (int depth = random.nextInt(3); depth >= 0; depth--) names.add(NAMES[random.nextInt(3)]);
    return String.join("/", names);
  }

  /** Gives false for any failure, since a file system reports some by an exception. */
  private static Object act(
      FileSystem system, Path root, String action, String relative, String argument) {
    Path path = new Path(root, relative);
    try {
      switch (action) {
        case "create":
        case "overwrite":
          Disks.write(system.create(path, action.equals("overwrite")), argument);
          return true;
        case "append":
          Disks.write(system.append(path), argument);
          return true;
        case "mkdirs":
          return system.mkdirs(path);
        case "rename":
          return system.rename(path, new Path(root, argument));
        case "list":
          return lengths(system.listFiles(path, true), root)
              + lengths(system.listLocatedStatus(path), root)
              + lengths(system.listStatusIterator(path), root);
        default:
          return system.delete(path, action.equals("deleteAll"));
      }
    } catch (IOException failure) {
      return false;
    }
  }

  private static String lengths(RemoteIterator<? extends FileStatus> entries, Path root)
      throws IOException {
    Map<String, Long> lengths = new TreeMap<>();
    while (entries.hasNext()) {
      FileStatus entry = entries.next();
      String path = entry.getPath().toString().replace(root.toString(), "");
      lengths.merge(path, entry.isFile() ? entry.getLen() : -1, Long::sum);
    }
    return lengths.toString();
  }

  /** The files are so short that their text serves as their checksum. */
  private static Map<String, String> fingerprint(FileSystem real, Path root) throws IOException {
    Map<String, String> found = Disks.contents(real, root);
    for (Map.Entry<String, String> entry : found.entrySet()) {
      long time = real.getFileStatus(new Path(root, entry.getKey())).getModificationTime();
      entry.setValue(entry.getValue() + " at " + time);
    }
    return found;
  }
}
