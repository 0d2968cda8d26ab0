package dev.stagewatch.reader;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.io.InputStream;

/** What a decompressor gives, with damage and boundless growth turned into refusals. */
final class UnpackedInput extends InputStream {
  interface Step<T> {
    T run() throws IOException;
  }

  private final String name;
  private final PackedInput packed;
  private final InputStream decompressor;
  private long count;

  UnpackedInput(String name, PackedInput packed, InputStream decompressor) {
    this.name = name;
    this.packed = packed;
    this.decompressor = decompressor;
  }

  /** Runs a step of a decompressor, telling a damaged archive from a source that failed. */
  static <T> T guarded(String name, PackedInput packed, Step<T> step) throws IOException {
    T result;
    try {
      result = step.run();
    } catch (IOException e) {
      packed.rethrowFailure();
      throw damaged(name, e.getMessage() == null ? "it ends early" : e.getMessage());
    }
    packed.rethrowFailure();
    return result;
  }

  static RefusedFileException damaged(String name, String detail) {
    return new RefusedFileException(
        Reason.BAD_ARCHIVE, name, "the archive is cut off, damaged or encrypted (" + detail + ")");
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int read = guarded(name, packed, () -> decompressor.read(buffer, offset, length));
    count += Math.max(read, 0);
    if (count > Limits.FREELY_UNPACKED_BYTES && count / Limits.UNPACKING_RATIO > packed.count()) {
      throw new RefusedFileException(
          Reason.LIMIT_EXCEEDED,
          name,
          "unpacks to more than %d times its size; if that is right, give the file unpacked"
              .formatted(Limits.UNPACKING_RATIO));
    }
    return read;
  }

  @Override
  public void close() throws IOException {
    decompressor.close();
  }
}
