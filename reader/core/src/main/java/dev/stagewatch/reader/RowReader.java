package dev.stagewatch.reader;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/**
 * Reads the rows of one file, packed or not, in constant memory. This is the library's entry point.
 *
 * <p>Rows count only once {@link #next} has returned null: a file can be refused at its last byte.
 */
public final class RowReader implements Closeable {
  private final ReadSpec spec;
  private final Findings findings = new Findings();
  private final Unpacker unpacker;
  private Rows rows = Rows.NONE;

  /** Takes over {@code content}. The name appears in rows and messages, and decides nothing. */
  public RowReader(String name, InputStream content, ReadSpec spec) {
    this.spec = spec;
    this.unpacker = new Unpacker(name, content, findings);
  }

  /**
   * Returns the next row, or null after the last.
   *
   * @throws RefusedFileException if the file is at fault; any other exception is the stream's own
   */
  public Row next() throws IOException {
    while (true) {
      Row row = rows.next();
      if (row != null) {
        return row;
      }
      Unpacker.Part part = unpacker.next();
      if (part == null) {
        return null;
      }
      TextDecoder text = TextDecoder.of(part, spec.encoding(), findings);
      rows =
          spec.text()
              ? new PlainLines(part.name(), text, spec.columns().size(), findings)
              : Table.open(part.name(), text, spec, findings);
    }
  }

  /** Complete once the last row has been read. */
  public Findings findings() {
    return findings;
  }

  @Override
  public void close() throws IOException {
    unpacker.close();
  }
}
