package dev.stagewatch.reader;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The row that the parser is at. Most cells are never wanted, so strings are made on demand. */
final class Cells extends AbstractBaseCsvCallbackHandler<Cells> {
  /** Passes through the parser, which allows no checked exception. */
  static final class TooLargeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooLargeException(String message) {
      super(message);
    }
  }

  static final String TOO_LONG =
      "the row is longer than %d characters; is a quote left open?"
          .formatted(Limits.ROW_CHARACTERS);

  private char[] characters = new char[1024];
  private int[] bounds = new int[64];
  private int count;
  private boolean[] quoted = new boolean[64];

  long line() {
    return getStartingLineNumber();
  }

  int count() {
    return count;
  }

  /** Returns null for a cell that is empty or absent. */
  String get(int index) {
    return index < 0 || index >= count || bounds[index] == bounds[index + 1]
        ? null
        : new String(characters, bounds[index], bounds[index + 1] - bounds[index]);
  }

  /** Without the space that follows a delimiter. One inside quotes is the cell's own. */
  String getPastSpace(int index) {
    String cell = get(index);
    if (cell == null || index == 0 || quoted[index] || cell.charAt(0) != ' ') {
      return cell;
    }
    return cell.length() == 1 ? null : cell.substring(1);
  }

  /** With an empty string for an empty cell. */
  List<String> toList() {
    return IntStream.range(0, count)
        .mapToObj(this::get)
        .map(cell -> cell == null ? "" : cell)
        .toList();
  }

  /** The cell's first letter or digit in lower case, or 0. */
  char initial(int index) {
    if (index >= 0 && index < count) {
      for (int i = bounds[index]; i < bounds[index + 1]; i++) {
        if (Character.isLetterOrDigit(characters[i])) {
          return Character.toLowerCase(characters[i]);
        }
      }
    }
    return 0;
  }

  /** The cell's character at this offset, or 0. */
  char charAt(int index, int offset) {
    int at = bounds[index] + offset;
    return at < bounds[index + 1] ? characters[at] : 0;
  }

  /** Whether the cells from this one on hold nothing but white space. */
  boolean isBlankFrom(int index) {
    for (int i = bounds[Math.min(index, count)]; i < bounds[count]; i++) {
      if (!Character.isWhitespace(characters[i])) {
        return false;
      }
    }
    return true;
  }

  boolean isOneQuotedCell() {
    return count == 1 && quoted[0];
  }

  /** The last cell's last character but {@code back}, or 0. */
  char fromEnd(int back) {
    int at = bounds[count] - 1 - back;
    return count > 0 && at >= bounds[count - 1] ? characters[at] : 0;
  }

  /** Takes the end mark and the line break before it off the last cell. */
  void dropEndMark() {
    bounds[count]--;
    while (fromEnd(0) == '\n' || fromEnd(0) == '\r') {
      bounds[count]--;
    }
  }

  /** Whether a cell from this one on holds a line break. */
  boolean spansLinesFrom(int index) {
    return IntStream.range(bounds[index], bounds[count])
        .anyMatch(i -> characters[i] == '\n' || characters[i] == '\r');
  }

  @Override
  protected void handleBegin(long line) {
    count = 0;
  }

  @Override
  protected void handleField(int index, char[] buffer, int offset, int length, boolean inQuotes) {
    int end = bounds[count] + length;
    if (end > characters.length || count + 2 > bounds.length) {
      grow(end);
    }
    System.arraycopy(buffer, offset, characters, bounds[count], length);
    quoted[count] = inQuotes;
    bounds[++count] = end;
  }

  private void grow(int end) {
    if (end > Limits.ROW_CHARACTERS) {
      throw new TooLargeException(TOO_LONG);
    }
    if (count >= Limits.COLUMNS) {
      throw new TooLargeException("the row has more than " + Limits.COLUMNS + " cells");
    }
    characters = Arrays.copyOf(characters, Math.min(2 * end + 1024, Limits.ROW_CHARACTERS));
    bounds = Arrays.copyOf(bounds, Math.min(2 * count + 64, Limits.COLUMNS + 1));
    quoted = Arrays.copyOf(quoted, bounds.length);
  }

  @Override
  protected Cells buildRecord() {
    return this;
  }
}
