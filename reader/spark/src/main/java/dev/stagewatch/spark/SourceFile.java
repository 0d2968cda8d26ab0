package dev.stagewatch.spark;

import dev.stagewatch.reader.ReadSpec;
import dev.stagewatch.reader.RowReader;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * One file of a dataset.
 *
 * @param name relative to the dataset's folder, for rows and messages
 */
record SourceFile(String name, URI location) implements Serializable {
  private static final String MARKER_FILE = "_stagewatch.json";

  /** Every file below the folder but its marker, by name. */
  static List<SourceFile> under(Path folder, Configuration conf) throws IOException {
    List<SourceFile> files = new ArrayList<>();
    collect(folder, "", conf, files);
    files.removeIf(file -> file.name().equals(MARKER_FILE));
    files.sort(Comparator.comparing(SourceFile::name));
    return files;
  }

  static List<SourceFile> at(Map<String, String> places) {
    return places.entrySet().stream()
        .map(file -> new SourceFile(file.getKey(), new Path(file.getValue()).toUri()))
        .sorted(Comparator.comparing(SourceFile::name))
        .toList();
  }

  private static void collect(Path folder, String prefix, Configuration conf, List<SourceFile> into)
      throws IOException {
    for (FileStatus entry : folder.getFileSystem(conf).listStatus(folder)) {
      String name = prefix + entry.getPath().getName();
      if (entry.isDirectory()) {
        collect(entry.getPath(), name + "/", conf, into);
      } else {
        into.add(new SourceFile(name, entry.getPath().toUri()));
      }
    }
  }

  RowReader open(ReadSpec spec, Configuration conf) throws IOException {
    Path path = new Path(location);
    return new RowReader(name, path.getFileSystem(conf).open(path), spec);
  }
}
