package dev.stagewatch.nifi;

import java.io.IOException;
import java.io.InputStream;

/** A file from HDFS. A datanode that fails may end the stream early without an error. */
final class WholeInput extends InputStream {
  private final InputStream source;
  private final long size;
  private long count;

  WholeInput(InputStream source, long size) {
    this.source = source;
    this.size = size;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int read = source.read(buffer, offset, length);
    if (read < 0 && count != size) {
      throw new IOException("HDFS sent %d of %d bytes".formatted(count, size));
    }
    count += Math.max(read, 0);
    return read;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
