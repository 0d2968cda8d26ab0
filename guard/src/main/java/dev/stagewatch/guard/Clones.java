package dev.stagewatch.guard;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/**
 * The real Delta and Iceberg tables among a job's outputs. Their files show through scratch as they
 * were when the run began, so each trial changes a clone, and no file is copied.
 */
final class Clones {
  private enum Kind {
    OTHER,
    FOLDER,
    /** A table, or anything in one. */
    TABLE
  }

  // Each mirrors scratch, so that other processes learn what was cloned and what was deleted.
  private static final Path CLONED = new Path(Routes.SCRATCH, "cloned");
  private static final Path DELETED = new Path(Routes.SCRATCH, "deleted");
  /** Stand-ins. Hadoop may make several clients of one file system. */
  private static Set<Path> deleted;

  private final FileSystem real;
  private final Routes routes;
  private final Map<Path, Kind> kinds = new ConcurrentHashMap<>();

  Clones(FileSystem real, Routes routes) {
    this.real = real;
    this.routes = routes;
  }

  /** Null unless a real file or folder shows at this path, which lies in a declared output. */
  FileStatus original(Path path) throws IOException {
    if (kindOf(path) != Kind.TABLE) return null;
    FileStatus status = statusOf(path);
    return status != null && shows(status) ? status : null;
  }

  List<FileStatus> originalsIn(Path folder) throws IOException {
    List<FileStatus> shown = new ArrayList<>();
    for (FileStatus entry : real.listStatus(folder)) {
      if (shows(entry)) shown.add(entry);
    }
    return shown;
  }

  /** Returns whether anything showed there. */
  boolean hide(Path path) throws IOException {
    boolean showed = original(path) != null;
    if (showed || kindOf(path) == Kind.FOLDER) {
      deleted().add(routes.standIn(path));
      mark(DELETED, path, "gone");
    }
    return showed;
  }

  private boolean shows(FileStatus status) throws IOException {
    // A real checksum would not fit a file that the job has replaced.
    if (status.getPath().getName().startsWith(".")) return false;
    if (status.isFile() && status.getModificationTime() > Routes.CLONED_AT) return false;
    for (Path at = routes.standIn(status.getPath()); at != null; at = at.getParent()) {
      if (deleted().contains(at)) return false;
    }
    return true;
  }

  private Kind kindOf(Path path) throws IOException {
    if (!path.isRoot() && routes.standIn(path.getParent()) != null) {
      Kind above = kindOf(path.getParent());
      if (above != Kind.FOLDER) return above;
      // Each look costs a request, and no table has such a name.
      if (path.getName().matches("[._].*|.*=.*|part-.*")) return Kind.OTHER;
    }
    Kind kind = kinds.get(path);
    if (kind == null) kinds.put(path, kind = look(path));
    return kind;
  }

  private Kind look(Path path) throws IOException {
    FileStatus status = statusOf(path);
    if (status == null || status.isFile()) return Kind.OTHER;
    boolean isDelta = real.exists(new Path(path, "_delta_log"));
    if (!isDelta && !real.exists(new Path(path, "metadata/version-hint.text"))) {
      // A catalog keeps such a table's version. It can be read, and GuardedCatalog stops a commit.
      return hasIcebergMetadata(new Path(path, "metadata")) ? Kind.TABLE : Kind.FOLDER;
    }
    mark(CLONED, path, isDelta ? "delta" : "iceberg");
    return Kind.TABLE;
  }

  private boolean hasIcebergMetadata(Path folder) throws IOException {
    return real.exists(folder)
        && real.listStatus(folder, file -> file.getName().endsWith(".metadata.json")).length > 0;
  }

  private FileStatus statusOf(Path path) throws IOException {
    try {
      return real.getFileStatus(path);
    } catch (FileNotFoundException absent) {
      return null;
    }
  }

  private void mark(Path mirror, Path path, String name) throws IOException {
    Path file = new Path(Routes.moved(routes.standIn(path), Routes.SCRATCH, mirror), name);
    FileSystem scratch = file.getFileSystem(real.getConf());
    if (!scratch.exists(file)) scratch.create(file).close();
  }

  private Set<Path> deleted() throws IOException {
    synchronized (Clones.class) {
      if (deleted != null) return deleted;
      Set<Path> found = ConcurrentHashMap.newKeySet();
      FileSystem scratch = DELETED.getFileSystem(real.getConf());
      if (scratch.exists(DELETED)) {
        RemoteIterator<LocatedFileStatus> marks = scratch.listFiles(DELETED, true);
        while (marks.hasNext()) {
          found.add(Routes.moved(marks.next().getPath().getParent(), DELETED, Routes.SCRATCH));
        }
      }
      return deleted = found;
    }
  }
}
