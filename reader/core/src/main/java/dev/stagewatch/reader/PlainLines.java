package dev.stagewatch.reader;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.util.Collections;

/** A text that is no table. Each line is a row, and every column gets the whole of it. */
final class PlainLines implements Rows {
  private static final int END = -1;

  private final String file;
  private final TextDecoder text;
  private final int columns;
  private final Findings findings;
  private final char[] buffer = new char[8192];
  private int position;
  private int limit;
  private long line;
  private boolean afterCarriageReturn;
  private boolean ended;

  PlainLines(String file, TextDecoder text, int columns, Findings findings) {
    this.file = file;
    this.text = text;
    this.columns = columns;
    this.findings = findings;
  }

  @Override
  public Row next() throws IOException {
    for (String content = nextLine(); content != null; content = nextLine()) {
      if (!content.isBlank()) {
        boolean cutOff = ended && text.endedMidCharacter();
        return new Row(file, line, Collections.nCopies(columns, content), cutOff, null);
      }
      findings.countBlankLine();
    }
    return null;
  }

  /** BufferedReader's would hold a line of any length. */
  private String nextLine() throws IOException {
    line++;
    StringBuilder content = new StringBuilder();
    int next = read();
    if (afterCarriageReturn && next == '\n') {
      next = read();
    }
    for (; next != END && next != '\n' && next != '\r'; next = read()) {
      if (content.length() == Limits.ROW_CHARACTERS) {
        String problem = "the line is longer than " + Limits.ROW_CHARACTERS + " characters";
        throw new RefusedFileException(Reason.LIMIT_EXCEEDED, file, line, problem);
      }
      content.append((char) next);
    }
    afterCarriageReturn = next == '\r';
    ended = next == END;
    return ended && content.isEmpty() ? null : content.toString();
  }

  private int read() throws IOException {
    if (position >= limit) {
      try {
        limit = text.read(buffer);
      } catch (TextDecoder.UndecodableException e) {
        throw new RefusedFileException(Reason.BAD_ENCODING, file, line, e.getMessage());
      }
      position = 0;
    }
    return limit == END ? END : buffer[position++];
  }
}
