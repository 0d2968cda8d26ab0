package dev.stagewatch.reader;

import java.io.IOException;
import java.io.Reader;

/** Turns Spark's way to write a quote inside a quoted cell into the one that the parser knows. */
final class EscapedQuotes extends Reader {
  private final Reader source;
  private final char escape;
  private final char[] chunk = new char[8192];
  private final StringBuilder ready = new StringBuilder();
  private boolean inQuotes;
  private boolean afterEscape;

  EscapedQuotes(Reader source, char escape) {
    this.source = source;
    this.escape = escape;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    while (ready.isEmpty()) {
      int count = source.read(chunk);
      if (count < 0) {
        return -1;
      }
      for (int i = 0; i < count; i++) {
        take(chunk[i]);
      }
    }
    int count = Math.min(length, ready.length());
    ready.getChars(0, count, buffer, offset);
    ready.delete(0, count);
    return count;
  }

  private void take(char next) {
    if (afterEscape) {
      afterEscape = false;
      if (next != escape) {
        ready.append(next == '"' ? '"' : escape);
      }
      ready.append(next);
    } else if (inQuotes && next == escape) {
      afterEscape = true;
    } else {
      inQuotes ^= next == '"';
      ready.append(next);
    }
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
