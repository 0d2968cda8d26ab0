package dev.stagewatch.guard;

import dev.stagewatch.guard.Overlay.Layer;
import dev.stagewatch.guard.Overlay.Place;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.EnumSet;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.ContentSummary;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.FutureDataInputStreamBuilder;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.apache.hadoop.util.functional.RemoteIterators;

/** A trial's copy-on-write view of one file system. */
public final class GuardedFileSystem extends RefusingFileSystem {
  private final Overlay overlay;
  private final Listings listings;
  private final Changes changes;

  GuardedFileSystem(FileSystem real, Trial trial) {
    super(real, trial);
    overlay = new Overlay(real, trial);
    listings = new Listings(overlay);
    changes = new Changes(this, overlay, listings);
  }

  public static Object around(Object made) {
    return wrap((FileSystem) made, Trial.current());
  }

  /** A client that the job constructs by itself would have no guard around it. */
  public static void check(Object made, String method) throws IOException {
    if (made instanceof RawLocalFileSystem || made instanceof FilterFileSystem) return;
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getMethodName().equals("createFileSystem")) return;
    }
    String what = "a " + made.getClass().getName() + " that the job has constructed by itself";
    throw Trial.current().refusal(what + ". Have the job call FileSystem.get");
  }

  static FileSystem wrap(FileSystem real, Trial trial) {
    if (real instanceof GuardedFileSystem || real instanceof GuardedLocalFileSystem) return real;
    if ("file".equals(real.getUri().getScheme()) && trial.passes("/")) return real;
    if (!(real instanceof LocalFileSystem)) return new GuardedFileSystem(real, trial);
    LocalFileSystem local = (LocalFileSystem) real;
    return new GuardedLocalFileSystem(new GuardedFileSystem(local.getRaw(), trial), local);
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
    Place to = changes.placeForFile(path, overwrite);
    if (to.system == real) {
      return real.create(to.path, permission, overwrite, buffer, replication, block, progress);
    }
    // One file system's block size or replication may be against another's rules.
    short copies = to.system.getDefaultReplication(to.path);
    long size = to.system.getDefaultBlockSize(to.path);
    return to.system.create(to.path, permission, overwrite, buffer, copies, size, progress);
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
    // S3A makes the missing folders here too.
    if (!getScheme().startsWith("s3")) getFileStatus(makeQualified(path).getParent());
    boolean overwrite = flags.contains(CreateFlag.OVERWRITE);
    return create(path, permission, overwrite, buffer, replication, block, progress);
  }

  @Override
  public FSDataOutputStream append(Path path, int buffer, Progressable progress)
      throws IOException {
    return changes.append(overlay.find(path), buffer);
  }

  @Override
  public boolean truncate(Path path, long length) throws IOException {
    return changes.truncate(overlay.find(path), length);
  }

  @Override
  public boolean rename(Path source, Path target) throws IOException {
    return changes.rename(source, target);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    return changes.delete(overlay.find(path, false), recursive);
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) throws IOException {
    return changes.mkdirs(path, permission);
  }

  @Override
  public void setPermission(Path path, FsPermission permission) throws IOException {
    Place place = overlay.find(path);
    if (place.layer != Layer.REAL) place.system.setPermission(place.path, permission);
    else changes.setAttribute(place, ViewStatus.PERMISSION, permission.toShort());
  }

  @Override
  public void setOwner(Path path, String owner, String group) throws IOException {
    Place place = overlay.find(path);
    if (place.layer != Layer.REAL) {
      place.system.setOwner(place.path, owner, group);
      return;
    }
    if (owner != null) changes.setAttribute(place, ViewStatus.OWNER, owner);
    if (group != null) changes.setAttribute(place, ViewStatus.GROUP, group);
  }

  @Override
  public void setTimes(Path path, long modified, long accessed) throws IOException {
    Place place = overlay.find(path);
    if (place.layer != Layer.REAL) place.system.setTimes(place.path, modified, accessed);
    else if (modified >= 0) changes.setAttribute(place, ViewStatus.MODIFIED, modified);
  }

  @Override
  public boolean setReplication(Path path, short replication) throws IOException {
    Place place = overlay.find(path);
    if (place.layer == Layer.REAL) return getFileStatus(path).isFile();
    return place.system.setReplication(place.path, replication);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    Place place = overlay.find(path);
    try {
      return place.system.open(place.path, buffer);
    } catch (FileNotFoundException absent) {
      throw Listings.asSeen(place, absent);
    }
  }

  @Override
  public FutureDataInputStreamBuilder openFile(Path path) throws IOException {
    return overlay.find(path).layer == Layer.STORED ? super.openFile(path) : real.openFile(path);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    return listings.status(overlay.find(path));
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    return listings.entries(overlay.find(path)).toArray(new FileStatus[0]);
  }

  @Override
  public RemoteIterator<FileStatus> listStatusIterator(Path path) throws IOException {
    if (listings.isUntouched(overlay.find(path), false)) return real.listStatusIterator(path);
    return RemoteIterators.remoteIteratorFromArray(listStatus(path));
  }

  @Override
  public RemoteIterator<LocatedFileStatus> listLocatedStatus(Path path) throws IOException {
    Place place = overlay.find(path);
    if (listings.isUntouched(place, false)) return real.listLocatedStatus(path);
    return listings.located(listings.entries(place));
  }

  @Override
  public RemoteIterator<LocatedFileStatus> listFiles(Path path, boolean recursive)
      throws IOException {
    return listings.files(overlay.find(path), recursive);
  }

  @Override
  public ContentSummary getContentSummary(Path path) throws IOException {
    boolean isUntouched = listings.isUntouched(overlay.find(path), true);
    return isUntouched ? real.getContentSummary(path) : super.getContentSummary(path);
  }

  @Override
  public BlockLocation[] getFileBlockLocations(FileStatus file, long start, long length)
      throws IOException {
    Place place = overlay.find(file.getPath());
    if (place.layer != Layer.STORED) return real.getFileBlockLocations(file, start, length);
    return super.getFileBlockLocations(file, start, length);
  }

  @Override
  public FileChecksum getFileChecksum(Path path, long length) throws IOException {
    Place place = overlay.find(path);
    return place.system.getFileChecksum(place.path, length);
  }
}
