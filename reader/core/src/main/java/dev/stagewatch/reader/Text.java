package dev.stagewatch.reader;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.io.Reader;

/**
 * A file's text, whose opening can be studied before it is parsed.
 *
 * <p>The text is followed by a line that holds only {@link #END}. A parser that finds it inside a
 * cell has met a quote that was never closed.
 */
final class Text extends Reader {
  /** Half of a surrogate pair, which no decoded line can start with. */
  static final char END = '\udfff';

  private static final int OPENING_LINES = Limits.LINES_ABOVE_HEADER + 200;

  private final TextDecoder decoder;
  private final Reader source;
  private final String opening;
  private boolean openingIsAll;
  private String pending;
  private int pendingFrom;
  private char last;
  private boolean ended;

  Text(String file, TextDecoder decoder, String escape) throws IOException {
    this.decoder = decoder;
    this.source = escape == null ? decoder : new EscapedQuotes(decoder, escape.charAt(0));
    this.opening = readOpening(file);
    this.pending = opening;
  }

  /** The first few hundred lines, of which the last may be incomplete. */
  String opening() {
    return opening;
  }

  boolean openingIsAll() {
    return openingIsAll;
  }

  boolean endedMidCharacter() {
    return decoder.endedMidCharacter();
  }

  private String readOpening(String file) throws IOException {
    StringBuilder read = new StringBuilder();
    char[] chunk = new char[8192];
    long lines = 0;
    try {
      while (!openingIsAll && lines < OPENING_LINES && read.length() <= Limits.ROW_CHARACTERS) {
        int count = source.read(chunk);
        openingIsAll = count < 0;
        String more = new String(chunk, 0, Math.max(count, 0));
        lines += lineBreaks(more);
        read.append(more);
      }
    } catch (TextDecoder.UndecodableException e) {
      long line = lineBreaks(read.toString()) + 1;
      throw new RefusedFileException(Reason.BAD_ENCODING, file, line, e.getMessage());
    }
    return read.toString();
  }

  private static long lineBreaks(String text) {
    return (text + ".").lines().count() - 1;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = Math.min(length, pending.length() - pendingFrom);
    if (count > 0) {
      pending.getChars(pendingFrom, pendingFrom + count, buffer, offset);
      pendingFrom += count;
    } else {
      count = source.read(buffer, offset, length);
    }
    if (count > 0) {
      last = buffer[offset + count - 1];
    } else if (count < 0 && !ended) {
      ended = true;
      pending = (last == '\n' || last == '\r' ? "" : "\n") + END;
      pendingFrom = 0;
      return read(buffer, offset, length);
    }
    return count;
  }

  @Override
  public void close() {
    decoder.close();
  }
}
