package dev.stagewatch.guard;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.AbstractFileSystem;
import org.apache.hadoop.fs.ChecksumFs;
import org.apache.hadoop.fs.DelegateToFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Sends Hadoop's other API for files, which Delta and checkpoints use, through the same view. */
public final class GuardedFileContext extends DelegateToFileSystem {
  private final AbstractFileSystem real;

  private GuardedFileContext(AbstractFileSystem real, FileSystem view, Configuration conf)
      throws IOException, URISyntaxException {
    super(real.getUri(), view, conf, real.getUri().getScheme(), false);
    this.real = real;
  }

  public static Object around(Object made, Object settings) throws IOException, URISyntaxException {
    AbstractFileSystem real = (AbstractFileSystem) made;
    if (real.getUri().getScheme().equals("file") && Trial.current().passes("/")) return real;
    Configuration conf = (Configuration) settings;
    return wrap(real, FileSystem.get(real.getUri(), conf), conf);
  }

  static AbstractFileSystem wrap(AbstractFileSystem real, FileSystem view, Configuration conf)
      throws IOException, URISyntaxException {
    if (!(view instanceof LocalFileSystem)) return new GuardedFileContext(real, view, conf);
    // This API would go past a LocalFileSystem's checksums, and leave them stale.
    FileSystem raw = ((LocalFileSystem) view).getRaw();
    return new ChecksumFs(new GuardedFileContext(real, raw, conf)) {};
  }

  @Override
  public URI getUri() {
    return real.getUri();
  }

  @Override
  public void checkPath(Path path) {
    real.checkPath(path);
  }

  @Override
  public boolean isValidName(String path) {
    return real.isValidName(path);
  }

  /** A relative path starts here. */
  @Override
  public Path getInitialWorkingDirectory() {
    return real.getInitialWorkingDirectory();
  }
}
