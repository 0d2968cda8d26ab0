package dev.stagewatch.guard;

import dev.stagewatch.guard.Overlay.Layer;
import dev.stagewatch.guard.Overlay.Place;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.util.functional.RemoteIterators;

/** Merges the real entries of a folder with the trial's own. */
final class Listings {
  private interface Lister {
    List<? extends FileStatus> list(Place place) throws IOException;
  }

  private final Overlay overlay;

  Listings(Overlay overlay) {
    this.overlay = overlay;
  }

  /** Whether the real file system's own listing is right, so that scratch need not be asked. */
  boolean isUntouched(Place place, boolean recursive) {
    if (place.layer != Layer.REAL) return place.layer == Layer.PASSING;
    Marks marks = overlay.marks;
    return !(recursive ? marks.hasMarkBelow(place.key) : marks.hasMarkedChild(place.key))
        && marks.attributesOf(place.key).isEmpty();
  }

  FileStatus status(Place place) throws IOException {
    try {
      return asSeen(place, place.system.getFileStatus(place.path), "");
    } catch (FileNotFoundException absent) {
      throw asSeen(place, absent);
    }
  }

  List<? extends FileStatus> entries(Place place) throws IOException {
    return isUntouched(place, false) ? entriesAt(place) : merge(place, Listings::entriesAt);
  }

  /** Spark asks only HDFS's own class for locations with a listing, and others once per file. */
  private static List<? extends FileStatus> entriesAt(Place place) throws IOException {
    if (place.system.getUri().getScheme().equals("hdfs")) {
      return RemoteIterators.toList(place.system.listLocatedStatus(place.path));
    }
    return Arrays.asList(place.system.listStatus(place.path));
  }

  RemoteIterator<LocatedFileStatus> files(Place place, boolean recursive) throws IOException {
    if (isUntouched(place, recursive)) return overlay.real.listFiles(place.seen, recursive);
    Lister files = at -> RemoteIterators.toList(at.system.listFiles(at.path, recursive));
    return located(merge(place, files));
  }

  RemoteIterator<LocatedFileStatus> located(List<? extends FileStatus> entries) {
    List<LocatedFileStatus> located = new ArrayList<>();
    for (FileStatus entry : entries) {
      located.add(
          entry instanceof LocatedFileStatus
              ? (LocatedFileStatus) entry
              : new ViewStatus(
                  entry, entry.getPath(), entry.getBlockSize(), Collections.emptyMap()));
    }
    return RemoteIterators.remoteIteratorFromIterable(located);
  }

  private List<FileStatus> merge(Place place, Lister lister) throws IOException {
    List<FileStatus> entries = new ArrayList<>();
    try {
      addShown(entries, place, lister);
    } catch (FileNotFoundException absent) {
      throw asSeen(place, absent);
    }
    if (place.layer == Layer.REAL) {
      try {
        addShown(entries, place.stored(), lister);
      } catch (FileNotFoundException nothingStored) {
        // The trial has only deleted here.
      }
    }
    entries.sort(Comparator.comparing(entry -> entry.getPath().toUri().getPath()));
    return entries;
  }

  private void addShown(List<FileStatus> entries, Place place, Lister lister) throws IOException {
    int start = place.path.toUri().getPath().replaceFirst("/$", "").length();
    for (FileStatus entry : lister.list(place)) {
      String below = entry.getPath().toUri().getPath().substring(start);
      boolean isStored = overlay.layerOf(place.key + below) == Layer.STORED;
      if (isStored == (place.layer == Layer.STORED)) entries.add(asSeen(place, entry, below));
    }
  }

  /** `below` leads from the place to the entry. It is empty, or starts with a slash. */
  private FileStatus asSeen(Place place, FileStatus entry, String below) {
    if (place.layer == Layer.STORED) {
      Path seen = Trial.child(place.seen, below.isEmpty() ? "" : below.substring(1));
      long blockSize = overlay.real.getDefaultBlockSize(seen);
      return new ViewStatus(entry, seen, blockSize, Collections.emptyMap());
    }
    Map<String, String> changed = overlay.marks.attributesOf(place.key + below);
    if (changed.isEmpty()) return entry;
    return new ViewStatus(entry, entry.getPath(), entry.getBlockSize(), changed);
  }

  /** An error names the path that the job knows. */
  static FileNotFoundException asSeen(Place place, FileNotFoundException absent) {
    if (place.layer != Layer.STORED) return absent;
    return new FileNotFoundException("File " + place.seen + " does not exist");
  }
}
