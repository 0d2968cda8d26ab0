package dev.stagewatch.guard;

import java.io.File;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Hadoop casts whatever serves file: to this type, which adds checksums to a raw one. */
final class GuardedLocalFileSystem extends LocalFileSystem {
  private final LocalFileSystem real;

  GuardedLocalFileSystem(GuardedFileSystem raw, LocalFileSystem real) {
    super(raw);
    this.real = real;
    setConf(real.getConf());
  }

  @Override
  public File pathToFile(Path path) {
    return real.pathToFile(path);
  }

  /** Hadoop would move the damaged file away. */
  @Override
  public boolean reportChecksumFailure(
      Path path, FSDataInputStream data, long dataAt, FSDataInputStream sums, long sumsAt) {
    return false;
  }
}
