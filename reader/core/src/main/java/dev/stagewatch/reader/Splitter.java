package dev.stagewatch.reader;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.regex.Pattern;

/** Splits text into rows of cells by RFC 4180, and refuses quoting that hides where rows end. */
final class Splitter {
  private static final String OR_ESCAPE = ", or set csv.escape if quotes follow a backslash";

  private final String file;
  private final Text text;
  private final Cells cells = new Cells();
  private final Iterator<Cells> rows;
  private boolean cutOff;

  Splitter(String file, Text text, char delimiter, long firstLine) {
    this.file = file;
    this.text = text;
    CsvReader<Cells> parser =
        parser(delimiter, text.opening())
            .maxBufferSize(2 * Limits.ROW_CHARACTERS)
            .build(cells, text);
    parser.skipLines(Math.toIntExact(firstLine - 1));
    this.rows = parser.iterator();
  }

  /** A parser that reports every row as it is, and judges none by its number of cells. */
  static CsvReader.CsvReaderBuilder parser(char delimiter, String opening) {
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .skipEmptyLines(false)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .allowUnclosedQuote(true)
        .trimWhitespacesAroundQuotes(padsQuotes(delimiter, opening));
  }

  /**
   * As in {@code 1, "a, b"}. Allowing for it takes a slower parser, so it is done only on evidence.
   */
  private static boolean padsQuotes(char delimiter, String opening) {
    String edge = Pattern.quote(String.valueOf(delimiter));
    String padded = "(?m)(^|%s) ++\"(?!\")|(?<!\"|^|%s)\" ++($|%s)".formatted(edge, edge, edge);
    return delimiter != ' '
        && opening.contains("\"")
        && Pattern.compile(padded).matcher(opening).find();
  }

  /** Returns null after the last row. The cells are valid until the next call. */
  Cells next() throws IOException {
    if (!advance()) {
      return null;
    }
    char last = cells.fromEnd(0);
    if (last == Text.END && !Character.isHighSurrogate(cells.fromEnd(1))) {
      return cells.fromEnd(1) == 0 ? null : withOpenQuote();
    }
    cutOff = last == TextDecoder.CUT_CHARACTER && text.endedMidCharacter();
    return cells;
  }

  /** Whether the file ended inside the current row's last quote or character. */
  boolean isCutOff() {
    return cutOff;
  }

  private Cells withOpenQuote() throws RefusedFileException {
    cells.dropEndMark();
    if (cells.spansLinesFrom(cells.count() - 1)) {
      throw refusal(
          Reason.BAD_QUOTES,
          "a quote is never closed, so it would swallow all later rows; close it or remove it"
              + OR_ESCAPE);
    }
    cutOff = true;
    return cells;
  }

  private boolean advance() throws IOException {
    try {
      return rows.hasNext() && rows.next() != null;
    } catch (UncheckedIOException e) {
      throw e.getCause() instanceof TextDecoder.UndecodableException
          ? refusal(Reason.BAD_ENCODING, e.getCause().getMessage())
          : e.getCause();
    } catch (CsvParseException e) {
      throw explain(e, file, cells.line());
    }
  }

  static RefusedFileException explain(CsvParseException e, String file, long line) {
    if (e.getCause() instanceof Cells.TooLargeException limit) {
      return new RefusedFileException(Reason.LIMIT_EXCEEDED, file, line, limit.getMessage());
    }
    if (e.getCause() != null) {
      // The parser wraps whatever its source throws, which is no fault of the file.
      throw e;
    }
    if (e.getMessage().contains("maximum buffer size")) {
      return new RefusedFileException(Reason.LIMIT_EXCEEDED, file, line, Cells.TOO_LONG);
    }
    String problem =
        "text follows a closing quote; inside a quoted cell, write each quote twice" + OR_ESCAPE;
    return new RefusedFileException(Reason.BAD_QUOTES, file, line, problem);
  }

  private RefusedFileException refusal(Reason reason, String problem) {
    return new RefusedFileException(reason, file, cells.line(), problem);
  }
}
