package dev.stagewatch.guard;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;

/**
 * Finds where each path of one file system is in a trial's view. What the trial writes is stored
 * in scratch, as {@code files/KEY}, and {@link Marks} say where the view shows that.
 */
final class Overlay {
  enum Layer {
    /** The real file or folder, which must not change. */
    REAL,
    /** The trial's own, in scratch. */
    STORED,
    /** Scratch itself or a working folder, where changes are really made. */
    PASSING
  }

  private static final int MOST_LINKS = 40;

  final FileSystem real;
  final Trial trial;
  final Marks marks;
  final String scheme;
  private final String name;
  private final boolean holdsScratch;
  /** Null unless this is the local disk. */
  private final WorkingFolders working;

  Overlay(FileSystem real, Trial trial) {
    this.real = real;
    this.trial = trial;
    marks = trial.marks;
    scheme = real.getUri().getScheme();
    name = nameOf(real.getUri(), real.getConf());
    holdsScratch = name.equals(nameOf(trial.scratch.toUri(), real.getConf()));
    working = scheme.equals("file") ? new WorkingFolders(real.getConf()) : null;
    if (holdsScratch) trial.remember(real.getConf());
  }

  /** One name for every way to write the file system's URI. */
  private static String nameOf(URI uri, Configuration conf) {
    String authority = uri.getAuthority() == null ? "" : uri.getAuthority();
    if (uri.getScheme().equals("hdfs")) {
      String host = authority.replaceFirst(":8020$", "");
      boolean isService = conf.getTrimmedStringCollection("dfs.nameservices").contains(host);
      authority = isService || host.contains(":") ? host : host.toLowerCase(Locale.ROOT) + ":8020";
    }
    return (uri.getScheme() + ":" + authority).replace(':', '~');
  }

  FileSystem scratchSystem() throws IOException {
    return holdsScratch ? real : trial.scratchSystem(real.getConf());
  }

  /** One path of the job's, and where its contents are. */
  final class Place {
    /** The path as the job knows it. */
    final Path seen;
    /** The absolute path with no scheme, and on the local disk with no links. */
    final String plain;

    final String key;
    final Layer layer;
    final FileSystem system;
    final Path path;

    private Place(Path seen, String plain, Layer layer) throws IOException {
      this.seen = seen;
      this.plain = plain;
      this.layer = layer;
      key = keyOf(plain);
      system = layer == Layer.STORED ? scratchSystem() : real;
      path = layer == Layer.STORED ? Trial.child(trial.scratch, "files/" + key) : seen;
    }

    /** Where the trial's own version is, or would be. */
    Place stored() throws IOException {
      return new Place(seen, plain, Layer.STORED);
    }

    /** Null if nothing is there. */
    FileStatus status() throws IOException {
      return statusOf(system, path);
    }

    void hide() throws IOException {
      mark(Marks.Kind.HIDDEN, key);
    }

    boolean holdsScratch() {
      return holdsScratch && Trial.holds(plain, trial.scratch.toUri().getPath());
    }

    boolean isBuffer() {
      return working != null && working.isBuffer(plain);
    }
  }

  Place find(Path path) throws IOException {
    return find(path, true);
  }

  /** A delete or a rename acts on a link itself, and all else on its target. */
  Place find(Path path, boolean followsLink) throws IOException {
    Path seen = real.makeQualified(path);
    String plain = seen.toUri().getPath();
    if (plain.endsWith("/")) plain = plain.substring(0, plain.length() - 1);
    if (plain.isEmpty()) plain = "/";
    if (working != null && working.isBuffer(plain)) return new Place(seen, plain, Layer.REAL);
    if (working != null) plain = withoutLinks(new File(plain), followsLink, 0).getPath();
    if (passes(plain)) return new Place(seen, plain, Layer.PASSING);
    marks.refresh(this);
    return new Place(seen, plain, layerOf(keyOf(plain)));
  }

  Layer layerOf(String key) {
    Marks.Kind kind = marks.kindOf(key);
    if (kind == null) return Layer.REAL;
    return kind == Marks.Kind.WORKING ? Layer.PASSING : Layer.STORED;
  }

  private boolean passes(String plain) {
    if (working != null) return trial.passes(plain) || working.holds(plain);
    return holdsScratch && Trial.holds(trial.scratch.toUri().getPath(), plain);
  }

  private File withoutLinks(File file, boolean followsLink, int followed) throws IOException {
    if (file.getParentFile() == null) return file;
    File parent = withoutLinks(file.getParentFile(), true, followed);
    File at = new File(parent, file.getName()).toPath().normalize().toFile();
    if (!followsLink || !Files.isSymbolicLink(at.toPath())) return at;
    marks.refresh(this);
    if (layerOf(keyOf(at.getPath())) == Layer.STORED) return at;
    if (followed == MOST_LINKS) throw new IOException("Too many levels of links: " + file);
    File target = parent.toPath().resolve(Files.readSymbolicLink(at.toPath())).toFile();
    return withoutLinks(target, true, followed + 1);
  }

  /** As {@link #find}, for a path that is about to be made. A new staging folder becomes real. */
  Place findToCreate(Path path) throws IOException {
    Place place = find(path);
    String staging = WorkingFolders.stagingFolderOf(place.plain);
    if (staging == null || place.layer == Layer.PASSING || isReal(staging)) return place;
    marks.add(scratchSystem(), Marks.Kind.WORKING, keyOf(staging));
    return find(path);
  }

  /** Takes over a path at which nothing real is, and with it the folders above that are missing. */
  Place claimNew(Place place) throws IOException {
    if (place.layer != Layer.REAL) return place;
    Path top = new Path(null, null, place.plain);
    for (; !top.getParent().isRoot(); top = top.getParent()) {
      // A marked child shows that the folder exists, which saves a request for each new file.
      if (marks.hasMarkedChild(keyOf(top.getParent().toUri().getPath()))) break;
      FileStatus parent = statusOf(real, top.getParent());
      if (parent == null) continue;
      if (parent.isDirectory()) break;
      throw new ParentNotDirectoryException(parent.getPath() + " is not a directory");
    }
    mark(Marks.Kind.NEW, keyOf(top.toUri().getPath()));
    return place.stored();
  }

  private void mark(Marks.Kind kind, String key) throws IOException {
    Buckets.noteAccess(this, name);
    marks.add(scratchSystem(), kind, key);
  }

  private boolean isReal(String plain) throws IOException {
    return statusOf(real, new Path(null, null, plain)) != null;
  }

  private String keyOf(String plain) {
    return plain.equals("/") ? name : name + plain;
  }

  private static FileStatus statusOf(FileSystem system, Path path) throws IOException {
    try {
      return system.getFileStatus(path);
    } catch (FileNotFoundException absent) {
      return null;
    }
  }
}
