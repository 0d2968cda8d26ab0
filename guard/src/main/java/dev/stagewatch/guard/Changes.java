package dev.stagewatch.guard;

import dev.stagewatch.guard.Overlay.Layer;
import dev.stagewatch.guard.Overlay.Place;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.io.IOUtils;

/** Makes a job's changes in the view, with the outcome that the real file system would give. */
final class Changes {
  private final FileSystem view;
  private final Overlay overlay;
  private final Listings listings;

  Changes(FileSystem view, Overlay overlay, Listings listings) {
    this.view = view;
    this.overlay = overlay;
    this.listings = listings;
  }

  /** Where a file may be written from its start. */
  Place placeForFile(Path path, boolean overwrite) throws IOException {
    Place place = overlay.findToCreate(path);
    if (place.layer != Layer.REAL) return place;
    FileStatus existing = place.status();
    if (existing == null) return overlay.claimNew(place);
    if (existing.isDirectory() || !overwrite) throw alreadyExists(place);
    place.hide();
    return place.stored();
  }

  boolean mkdirs(Path path, FsPermission permission) throws IOException {
    Place place = overlay.findToCreate(path);
    if (place.layer == Layer.REAL) {
      FileStatus existing = place.status();
      if (existing != null && existing.isDirectory()) return true;
      if (existing != null) throw alreadyExists(place);
      if (!place.isBuffer()) place = overlay.claimNew(place);
    }
    return place.system.mkdirs(place.path, permission);
  }

  FSDataOutputStream append(Place place, int buffer) throws IOException {
    if (changesInPlace(place)) return place.system.append(place.path, buffer);
    return rewrite(place, listings.status(place).getLen());
  }

  boolean truncate(Place place, long length) throws IOException {
    if (changesInPlace(place)) return place.system.truncate(place.path, length);
    if (length < 0 || length > listings.status(place).getLen()) {
      throw new IllegalArgumentException("Cannot truncate " + place.seen + " to " + length);
    }
    rewrite(place, length).close();
    return true;
  }

  private boolean changesInPlace(Place place) {
    if (isS3(overlay.real)) throw new UnsupportedOperationException("S3 cannot change an object");
    return place.layer != Layer.REAL && !isS3(place.system);
  }

  /** Starts the trial's version of a file. S3 shows the old object until the new one is closed. */
  private FSDataOutputStream rewrite(Place place, long length) throws IOException {
    FileStatus status = listings.status(place);
    if (status.isDirectory()) throw new FileNotFoundException(place.seen + " is a directory");
    FSDataOutputStream copy = startCopy(place, place.stored(), length);
    if (place.layer == Layer.REAL) place.hide();
    return copy;
  }

  private static FSDataOutputStream startCopy(Place from, Place to, long length)
      throws IOException {
    try (InputStream original = from.system.open(from.path)) {
      FSDataOutputStream copy = to.system.create(to.path, true);
      try {
        IOUtils.copyBytes(original, copy, length, false);
        copy.flush();
      } catch (IOException error) {
        IOUtils.closeStream(copy);
        throw error;
      }
      return copy;
    }
  }

  boolean delete(Place place, boolean recursive) throws IOException {
    if (place.layer != Layer.REAL) return place.system.delete(place.path, recursive);
    FileStatus existing = place.status();
    if (existing == null || place.seen.isRoot()) return false;
    if (!recursive && existing.isDirectory() && !listings.entries(place).isEmpty()) {
      throw new PathIsNotEmptyDirectoryException(place.seen.toString());
    }
    place.hide();
    if (overlay.marks.hasMarkBelow(place.key)) {
      Place stored = place.stored();
      stored.system.delete(stored.path, true);
    }
    return true;
  }

  boolean rename(Path source, Path target) throws IOException {
    Place from = overlay.find(source, false);
    Place to = overlay.findToCreate(target);
    if (renamesNatively(from, to)) return from.system.rename(from.path, to.path);

    boolean isLocal = overlay.scheme.equals("file");
    boolean isS3 = isS3(overlay.real);
    FileStatus moved = from.status();
    if (moved == null && (isLocal || isS3)) throw new FileNotFoundException(from.seen.toString());
    if (moved == null || from.seen.isRoot()) return false;
    if (from.key.equals(to.key)) return isLocal || moved.isFile();
    if (from.holdsScratch()) {
      throw overlay.trial.refusal(
          "to rename " + from.seen + ", which holds its scratch folder. Name another --scratch");
    }
    FileStatus existing = to.status();
    if (existing != null && existing.isDirectory()) {
      boolean mayReplace = moved.isDirectory() && (isLocal || isS3);
      if (!mayReplace || !listings.entries(to).isEmpty()) {
        if (mayReplace && isS3) return false;
        to = overlay.find(Trial.child(to.seen, from.seen.getName()));
        if (from.key.equals(to.key)) return true;
        existing = to.status();
        if (existing != null && existing.isDirectory()) {
          // The local disk falls back on a copy, which merges two folders.
          return isLocal && FileUtil.copy(view, source, view, target, true, view.getConf());
        }
      }
    }
    if (Trial.holds(from.key, to.key)) return false;
    if (existing != null && existing.isFile()) {
      if (isS3) throw alreadyExists(to);
      if (!isLocal || moved.isDirectory()) return false;
    }
    if (existing == null) {
      FileStatus parent = overlay.find(to.seen.getParent()).status();
      if (parent == null ? !isLocal && !isS3 : parent.isFile()) return false;
    }
    if (existing != null) delete(to, true);
    return move(from, moved, overlay.claimNew(overlay.find(to.seen, false)));
  }

  /** Inside the trial's own folders, a scratch of the same kind needs no help, and no requests. */
  private boolean renamesNatively(Place from, Place to) throws IOException {
    if (from.layer != to.layer || from.layer == Layer.REAL) return false;
    return from.layer == Layer.PASSING
        || from.system.getUri().getScheme().equals(overlay.scheme)
            && overlay.find(to.seen.getParent()).layer == Layer.STORED;
  }

  /** Nothing is at the target. */
  private boolean move(Place from, FileStatus moved, Place to) throws IOException {
    if (from.layer != Layer.REAL && from.system == to.system) {
      if (!isS3(to.system)) to.system.mkdirs(to.path.getParent());
      return from.system.rename(from.path, to.path);
    }
    copy(from, moved, to.seen);
    return delete(from, true);
  }

  private void copy(Place from, FileStatus status, Path target) throws IOException {
    if (status.isFile()) {
      Place to = placeForFile(target, true);
      startCopy(from, to, status.getLen()).close();
      // A file stream and VACUUM go by the time, which a rename keeps.
      to.system.setTimes(to.path, status.getModificationTime(), -1);
      return;
    }
    mkdirs(target, FsPermission.getDirDefault());
    for (FileStatus entry : listings.entries(from)) {
      copy(overlay.find(entry.getPath()), entry, Trial.child(target, entry.getPath().getName()));
    }
  }

  /** Changes an attribute of a real file or folder without copying it. */
  void setAttribute(Place place, String name, Object value) throws IOException {
    listings.status(place);
    overlay.marks.addAttribute(overlay.scratchSystem(), place.key, name, value);
  }

  private static boolean isS3(FileSystem system) {
    return system.getUri().getScheme().startsWith("s3");
  }

  private static IOException alreadyExists(Place place) {
    return new FileAlreadyExistsException(place.seen + " already exists");
  }
}
