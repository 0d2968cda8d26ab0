package dev.stagewatch.guard;

import java.io.IOException;
import java.net.URI;
import java.util.EnumSet;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FutureDataInputStreamBuilder;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * Shows a trial's scratch folder in place of each declared output, and refuses any other change.
 * It is no FilterFileSystem, which would pass on whatever is not overridden here.
 */
public final class GuardedFileSystem extends FileSystem {
  private final FileSystem real;
  private final Routes routes;
  private final Clones clones;

  private GuardedFileSystem(FileSystem real) {
    this.real = real;
    routes = new Routes(real);
    clones = new Clones(real, routes);
    setConf(real.getConf());
  }

  public static Object around(Object made) {
    if (made instanceof GuardedFileSystem || made instanceof GuardedLocalFileSystem) return made;
    if (!(made instanceof LocalFileSystem)) return new GuardedFileSystem((FileSystem) made);
    LocalFileSystem local = (LocalFileSystem) made;
    return new GuardedLocalFileSystem(new GuardedFileSystem(local.getRaw()), local);
  }

  /** Where a path of the job's really is. */
  private final class Place {
    final Path seen;
    final Path path;
    final FileSystem system;
    final boolean isRedirected;

    Place(Path given) throws IOException {
      seen = makeQualified(given);
      Path standIn = routes.standIn(seen);
      isRedirected = standIn != null;
      path = isRedirected ? standIn : seen;
      system = isRedirected ? withoutChecksums(standIn.getFileSystem(getConf())) : real;
    }

    /** Null unless the job sees a real table's file or folder here. */
    FileStatus original() throws IOException {
      FileStatus original = isRedirected ? clones.original(seen) : null;
      return original == null || system.exists(path) ? null : original;
    }

    FileStatus asSeen(FileStatus status) {
      if (!isRedirected) return status;
      return new FileStatus(
          status.getLen(),
          status.isDirectory(),
          status.getReplication(),
          status.getBlockSize(),
          status.getModificationTime(),
          Routes.moved(status.getPath(), path, seen));
    }
  }

  private static FileSystem withoutChecksums(FileSystem system) {
    return system instanceof LocalFileSystem ? ((LocalFileSystem) system).getRaw() : system;
  }

  private Place toChange(String action, Path path) throws IOException {
    Place place = new Place(path);
    if (!place.isRedirected && !routes.isFree(place.seen)) throw routes.refusal(action, place.seen);
    return place;
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short replication,
      long block,
      Progressable progress)
      throws IOException {
    Place to = toChange("write", path);
    return to.system.create(to.path, permission, overwrite, buffer, replication, block, progress);
  }

  @Override
  public FSDataOutputStream createNonRecursive(
      Path path,
      FsPermission permission,
      EnumSet<CreateFlag> flags,
      int buffer,
      short replication,
      long block,
      Progressable progress)
      throws IOException {
    boolean overwrite = flags.contains(CreateFlag.OVERWRITE);
    return create(path, permission, overwrite, buffer, replication, block, progress);
  }

  @Override
  public FSDataOutputStream append(Path path, int buffer, Progressable progress)
      throws IOException {
    Place to = toChange("write", path);
    return to.system.append(to.path, buffer, progress);
  }

  @Override
  public boolean rename(Path source, Path target) throws IOException {
    Place from = toChange("move", source);
    return from.system.rename(from.path, toChange("write", target).path);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    Place place = toChange("delete", path);
    boolean wasOriginal = place.isRedirected && clones.hide(place.seen);
    return place.system.delete(place.path, recursive) || wasOriginal;
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) throws IOException {
    Place place = new Place(path);
    if (!place.isRedirected && !routes.isFree(place.seen)) {
      if (routes.isTemporary(place.seen)) return real.mkdirs(path, permission);
      if (routes.isAboveOutput(place.seen) || real.exists(path)) return true;
      throw routes.refusal("write", place.seen);
    }
    return place.system.mkdirs(place.path, permission);
  }

  @Override
  public void setPermission(Path path, FsPermission permission) throws IOException {
    Place place =
        routes.isTemporary(makeQualified(path)) ? new Place(path) : toChange("change", path);
    place.system.setPermission(place.path, permission);
  }

  @Override
  public boolean setReplication(Path path, short replication) throws IOException {
    Place place = toChange("change", path);
    return place.system.setReplication(place.path, replication);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    Place place = new Place(path);
    if (place.original() != null) return real.open(place.seen, buffer);
    return place.system.open(place.path, buffer);
  }

  @Override
  public FutureDataInputStreamBuilder openFile(Path path) throws IOException {
    return new Place(path).isRedirected ? super.openFile(path) : real.openFile(path);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    Place place = new Place(path);
    FileStatus original = place.original();
    return original != null ? original : place.asSeen(place.system.getFileStatus(place.path));
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    Place place = new Place(path);
    if (!place.isRedirected) return real.listStatus(place.path);
    Map<String, FileStatus> entries = new TreeMap<>();
    boolean isClone = clones.original(place.seen) != null;
    if (isClone) {
      for (FileStatus entry : clones.originalsIn(place.seen)) {
        entries.put(entry.getPath().getName(), entry);
      }
    }
    if (!isClone || place.system.exists(place.path)) {
      for (FileStatus entry : place.system.listStatus(place.path)) {
        entries.put(entry.getPath().getName(), place.asSeen(entry));
      }
    }
    return entries.values().toArray(new FileStatus[0]);
  }

  @Override
  public RemoteIterator<LocatedFileStatus> listLocatedStatus(Path path) throws IOException {
    return new Place(path).isRedirected
        ? super.listLocatedStatus(path)
        : real.listLocatedStatus(path);
  }

  @Override
  public BlockLocation[] getFileBlockLocations(FileStatus file, long start, long length)
      throws IOException {
    return new Place(file.getPath()).isRedirected
        ? super.getFileBlockLocations(file, start, length)
        : real.getFileBlockLocations(file, start, length);
  }

  @Override
  public long getDefaultBlockSize(Path path) {
    return real.getDefaultBlockSize(path);
  }

  @Override
  public short getDefaultReplication(Path path) {
    return real.getDefaultReplication(path);
  }

  @Override
  public Path makeQualified(Path path) {
    return real.makeQualified(path);
  }

  @Override
  protected void checkPath(Path path) {
    real.makeQualified(path);
  }

  @Override
  public void initialize(URI uri, Configuration conf) {
    // The real one has been.
  }

  @Override
  public URI getUri() {
    return real.getUri();
  }

  @Override
  public String getScheme() {
    return real.getUri().getScheme();
  }

  @Override
  public Path getHomeDirectory() {
    return real.getHomeDirectory();
  }

  @Override
  public Path getWorkingDirectory() {
    return real.getWorkingDirectory();
  }

  @Override
  public void setWorkingDirectory(Path folder) {
    real.setWorkingDirectory(folder);
  }

  /** Hadoop asks these for delegation tokens. */
  @Override
  public FileSystem[] getChildFileSystems() {
    return new FileSystem[] {real};
  }

  @Override
  public String getCanonicalServiceName() {
    return null;
  }

  @Override
  public void close() throws IOException {
    super.close();
    real.close();
  }
}
