package dev.stagewatch.guard;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.AbstractFileSystem;
import org.apache.hadoop.fs.DelegateToFileSystem;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Sends Hadoop's other API for files, which Delta and checkpoints use, through the same guard. */
public final class GuardedFileContext extends DelegateToFileSystem {
  private final AbstractFileSystem real;

  private GuardedFileContext(AbstractFileSystem real, URI uri, Configuration conf)
      throws IOException, URISyntaxException {
    super(uri, FileSystem.get(uri, conf), conf, uri.getScheme(), false);
    this.real = real;
  }

  public static Object around(Object made, Object conf) throws IOException, URISyntaxException {
    AbstractFileSystem real = (AbstractFileSystem) made;
    return new GuardedFileContext(real, real.getUri(), (Configuration) conf);
  }

  @Override
  public URI getUri() {
    return real.getUri();
  }

  @Override
  public void checkPath(Path path) {
    real.checkPath(path);
  }
}
