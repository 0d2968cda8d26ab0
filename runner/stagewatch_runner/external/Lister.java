import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/** Spark's own compiler, Janino, builds this as it is needed, so it has no generics or lambdas. */
public class Lister {
  /** Each file's path, size, and ETag or else time, with a NUL after each. */
  public String list(String root, Configuration conf) throws IOException {
    Path path = new Path(root);
    FileSystem system = path.getFileSystem(conf);
    StringBuilder fields = new StringBuilder();
    if (root.startsWith("file:")) {
      // There, listFiles starts a process for each file, to learn its permissions.
      walk(system, system.getFileStatus(path), fields);
    } else {
      RemoteIterator files = system.listFiles(path, true);
      while (files.hasNext()) add((FileStatus) files.next(), fields);
    }
    return fields.toString();
  }

  private void walk(FileSystem system, FileStatus entry, StringBuilder fields) throws IOException {
    if (entry.isFile()) {
      add(entry, fields);
      return;
    }
    for (FileStatus child : system.listStatus(entry.getPath())) walk(system, child, fields);
  }

  private void add(FileStatus file, StringBuilder fields) {
    String etag = file instanceof EtagSource ? ((EtagSource) file).getEtag() : null;
    fields.append(file.getPath().toString()).append('\0').append(file.getLen()).append('\0');
    fields.append(etag == null ? String.valueOf(file.getModificationTime()) : etag).append('\0');
  }
}
