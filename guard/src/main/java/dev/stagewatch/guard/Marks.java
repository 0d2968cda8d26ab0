package dev.stagewatch.guard;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The paths at which a trial's view departs from the real files. A mark is an empty file in
 * scratch, whose name is its text. Marks are never removed, so JVMs need no locks to share them,
 * and each keeps all of them in memory. The runner's guarded.py reads them too.
 *
 * <p>A path is known here by its key, such as {@code hdfs~nn~8020/lake/sales}.
 */
final class Marks {
  /** Each holds for a path and for everything below it. */
  enum Kind {
    /** Nothing real was there, and the view shows what is stored in scratch. */
    NEW,
    /** Something real is there, and the view shows what is stored in scratch instead. */
    HIDDEN,
    /** Spark's own new folder, which is really written. */
    WORKING
  }

  private static final String ATTRIBUTE = "ATTRIBUTE";
  /** A longer text is split into folders, whose names end with this sign. */
  private static final String CONTINUED = "~";

  private static final int LONGEST_NAME = 200;
  /** Opening scratch may read other files, such as a key store. */
  private static final ThreadLocal<Boolean> IS_READING = ThreadLocal.withInitial(() -> false);

  private final Path folder;
  private final Set<String> texts = ConcurrentHashMap.newKeySet();
  private final Map<String, Kind> kinds = new ConcurrentHashMap<>();
  private final Map<String, Set<String>> attributes = new ConcurrentHashMap<>();
  private final Set<String> parents = ConcurrentHashMap.newKeySet();
  private final Set<String> ancestors = ConcurrentHashMap.newKeySet();
  private volatile long readInEpoch = -1;
  private volatile long readAtNanos;

  Marks(Path folder) {
    this.folder = folder;
  }

  /** Reads what other JVMs have marked, if a stage has begun or ended, or a while has passed. */
  void refresh(Overlay overlay) throws IOException {
    long epoch = Stages.epoch();
    if (epoch == readInEpoch && (Stages.isTaskThread() || isRecent()) || IS_READING.get()) return;
    IS_READING.set(true);
    try {
      read(overlay.scratchSystem(), folder, "");
      readAtNanos = System.nanoTime();
      readInEpoch = epoch;
    } finally {
      IS_READING.set(false);
    }
  }

  /** A child JVM, such as `hdfs dfs -rm`, lives longer than this. Many marks take long to list. */
  private boolean isRecent() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - readAtNanos) < 1000 + texts.size();
  }

  private void read(FileSystem scratch, Path from, String start) throws IOException {
    FileStatus[] entries;
    try {
      entries = scratch.listStatus(from);
    } catch (FileNotFoundException noMarksYet) {
      return;
    }
    for (FileStatus entry : entries) {
      String text = start + entry.getPath().getName().substring(1);
      if (text.endsWith(CONTINUED)) read(scratch, entry.getPath(), text.replace(CONTINUED, ""));
      else learn(URLDecoder.decode(text, "UTF-8"));
    }
  }

  /** The kind of the nearest mark at or above the key, or null. */
  Kind kindOf(String key) {
    for (String at = key; at != null && !kinds.isEmpty(); at = parentOf(at)) {
      Kind kind = kinds.get(at);
      if (kind != null) return kind;
    }
    return null;
  }

  boolean hasMarkedChild(String key) {
    return parents.contains(key);
  }

  boolean hasMarkBelow(String key) {
    return ancestors.contains(key);
  }

  /** The attributes that the trial has given a real file or folder, each with its last value. */
  Map<String, String> attributesOf(String key) {
    Map<String, String> values = new TreeMap<>();
    for (String change : attributes.getOrDefault(key, Collections.emptySet())) {
      String[] orderNameValue = change.split(":", 3);
      values.put(orderNameValue[1], orderNameValue[2]);
    }
    return values;
  }

  void add(FileSystem scratch, Kind kind, String key) throws IOException {
    write(scratch, kind + " " + key);
  }

  void addAttribute(FileSystem scratch, String key, String name, Object value) throws IOException {
    // Numbers of one length sort as text.
    int earlier = attributes.getOrDefault(key, Collections.emptySet()).size();
    String change = (1_000_000_000 + earlier) + ":" + name + ":" + value;
    write(scratch, ATTRIBUTE + URLEncoder.encode(change, "UTF-8") + " " + key);
  }

  private void write(FileSystem scratch, String text) throws IOException {
    if (texts.contains(text)) return;
    String rest = URLEncoder.encode(text, "UTF-8");
    Path file = folder;
    // The letter keeps a part from starting with a dot, which would hide it.
    for (; rest.length() > LONGEST_NAME; rest = rest.substring(LONGEST_NAME)) {
      file = new Path(file, "m" + rest.substring(0, LONGEST_NAME) + CONTINUED);
    }
    file = new Path(file, "m" + rest);
    try {
      scratch.create(file, true).close();
    } catch (IOException error) {
      // Another task may be making the same mark.
      if (!scratch.exists(file)) throw error;
    }
    learn(text);
  }

  private void learn(String text) throws IOException {
    if (texts.contains(text)) return;
    String[] headAndKey = text.split(" ", 2);
    String head = headAndKey[0];
    String key = headAndKey[1];
    for (String at = parentOf(key); at != null; at = parentOf(at)) ancestors.add(at);
    if (parentOf(key) != null) parents.add(parentOf(key));
    if (head.startsWith(ATTRIBUTE)) {
      String change = URLDecoder.decode(head.substring(ATTRIBUTE.length()), "UTF-8");
      attributes.computeIfAbsent(key, unused -> new ConcurrentSkipListSet<>()).add(change);
    } else {
      kinds.put(key, Kind.valueOf(head));
    }
    texts.add(text);
  }

  private static String parentOf(String key) {
    int slash = key.lastIndexOf('/');
    return slash < 0 ? null : key.substring(0, slash);
  }
}
