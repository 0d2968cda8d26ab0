package dev.stagewatch.reader;

import java.io.IOException;
import java.io.InputStream;

/** An archive's own bytes. Remembers enough of them to tell whether the archive was whole. */
final class PackedInput extends InputStream {
  /** A zip's closing record, with the longest comment that it can have. */
  private static final int TAIL_BYTES = 22 + 0xffff;

  private final InputStream source;
  private final byte[] tail = new byte[TAIL_BYTES];
  private long count;
  private IOException failure;

  PackedInput(InputStream source) {
    this.source = source;
  }

  long count() {
    return count;
  }

  /** The last bytes read. */
  byte[] tail() {
    byte[] ordered = new byte[(int) Math.min(count, TAIL_BYTES)];
    for (int i = 0; i < ordered.length; i++) {
      ordered[i] = tail[(int) ((count - ordered.length + i) % TAIL_BYTES)];
    }
    return ordered;
  }

  /** Decompressors take some failures of their source for the end of the archive. */
  void rethrowFailure() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int at = (int) (count % TAIL_BYTES);
    try {
      int read = source.read(buffer, offset, Math.min(length, TAIL_BYTES - at));
      if (read > 0) {
        System.arraycopy(buffer, offset, tail, at, read);
        count += read;
      }
      return read;
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }
}
