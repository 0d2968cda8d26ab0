package dev.stagewatch.reader;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** The texts in a file: itself, what it unpacks to, or each table of a zip archive. */
final class Unpacker implements Closeable {
  /** The content is valid until the next part is asked for. */
  record Part(String name, InputStream content) {}

  private final String name;
  private final BufferedInputStream source;
  private final Findings findings;
  private Closeable decompressor = () -> {};
  private ZipParts zip;
  private boolean finished;

  Unpacker(String name, InputStream source, Findings findings) {
    this.name = name;
    this.source = new BufferedInputStream(source);
    this.findings = findings;
  }

  /** Returns null after the last part. */
  Part next() throws IOException {
    if (finished) {
      return null;
    }
    if (zip == null) {
      FileKind kind = FileKind.of(source);
      if (kind != FileKind.ZIP) {
        finished = true;
        return asText(new Part(name, kind == FileKind.GZIP ? gunzip() : source));
      }
      zip = new ZipParts(name, source, findings);
      decompressor = zip;
    }
    Part part = zip.next();
    finished = part == null;
    return finished ? null : asText(part);
  }

  /** The JDK's own reader takes a damaged later member for the end of the file. */
  private InputStream gunzip() throws IOException {
    PackedInput packed = new PackedInput(source);
    InputStream gzip =
        UnpackedInput.guarded(name, packed, () -> new GzipCompressorInputStream(packed, true));
    decompressor = gzip;
    return new UnpackedInput(name, packed, gzip);
  }

  private static Part asText(Part part) throws IOException {
    BufferedInputStream content = new BufferedInputStream(part.content());
    FileKind kind = FileKind.of(content);
    if (kind != FileKind.TEXT) {
      String advice =
          kind == FileKind.ENCRYPTED
              ? "give the dataset its key, under `decrypt`"
              : "give CSV, either plain or in one .gz or .zip";
      throw new RefusedFileException(
          Reason.NOT_TEXT, part.name(), "holds " + kind.description + "; " + advice);
    }
    return new Part(part.name(), content);
  }

  @Override
  public void close() throws IOException {
    try (source) {
      decompressor.close();
    }
  }
}
