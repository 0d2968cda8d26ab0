package dev.stagewatch.reader;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The rows of one text, each cut down to the declared columns. */
final class Table implements Rows {
  private final String file;
  private final Findings findings;
  private final Layout layout;
  private final String delimiter;
  private final Splitter splitter;
  private final Header header;
  private final int[] positions;
  private final boolean spaced;
  private final boolean keepsBlankLines;
  private boolean warnedOfSwallowedLines;
  private boolean warnedOfBlankLines;

  private Table(String file, Text text, Layout layout, ReadSpec spec, Findings findings)
      throws IOException {
    this.file = file;
    this.findings = findings;
    this.layout = layout;
    this.delimiter = String.valueOf(layout.sample().delimiter());
    this.spaced = layout.spacesItsDelimiters();
    this.keepsBlankLines = spec.keepBlankLines();
    this.header = spec.header() ? new Header(file, layout.first()) : null;
    this.positions =
        spec.header() ? header.locate(spec.columns(), findings) : inOrder(spec.columns());
    this.splitter = new Splitter(file, text, layout.sample().delimiter(), layout.first().number());
    if (spec.header()) {
      splitter.next();
    }
    if (layout.titleLines() > 0) {
      findings.warn(
          file, "skipped the text above the header, which is on line " + layout.first().number());
    }
  }

  static Rows open(String file, TextDecoder decoder, ReadSpec spec, Findings findings)
      throws IOException {
    checkDelimiter(file, spec.delimiter());
    Text text = new Text(file, decoder, spec.escape());
    Optional<Layout> layout = new LayoutFinder(file, spec).find(text);
    if (layout.isPresent()) {
      return new Table(file, text, layout.get(), spec, findings);
    }
    if (!text.openingIsAll()) {
      throw new RefusedFileException(
          Reason.LIMIT_EXCEEDED,
          file,
          "starts with more than " + Limits.LINES_ABOVE_HEADER + " blank lines");
    }
    findings.warn(file, "is empty");
    return Rows.NONE;
  }

  @Override
  public Row next() throws IOException {
    long blankLine = 0;
    for (Cells cells = splitter.next(); cells != null; cells = splitter.next()) {
      if (isBlank(cells)) {
        blankLine = cells.line();
        findings.countBlankLine();
      } else if (repeatsHeader(cells)) {
        findings.countRepeatedHeader();
      } else {
        warnOfBlank(blankLine);
        return toRow(cells);
      }
    }
    return null;
  }

  /** Only of one that a row follows, since editors add them at the end. */
  private void warnOfBlank(long line) {
    if (line > 0 && layout.width() == 1 && !warnedOfBlankLines) {
      warnedOfBlankLines = true;
      findings.warn(
          file,
          "line %d is blank, and is left out. If it is a null, set csv.keepBlankLines"
              .formatted(line));
    }
  }

  /** Writers quote an empty cell that is alone on its line, to show that it is a row. */
  private boolean isBlank(Cells cells) {
    return cells.isBlankFrom(0)
        && !splitter.isCutOff()
        && !(layout.width() == 1 && (keepsBlankLines || cells.isOneQuotedCell()));
  }

  private boolean repeatsHeader(Cells cells) throws RefusedFileException {
    Header.Likeness likeness =
        header == null ? Header.Likeness.NONE : header.likenessOf(cells, positions);
    if (likeness == Header.Likeness.OTHER_LAYOUT) {
      throw new RefusedFileException(
          Reason.AMBIGUOUS_HEADER,
          file,
          cells.line(),
          "a second header has other columns, or another order; give each table its own file");
    }
    return likeness == Header.Likeness.SAME;
  }

  private Row toRow(Cells cells) {
    String[] values = new String[positions.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = spaced ? cells.getPastSpace(positions[i]) : cells.get(positions[i]);
    }
    boolean overflows = header != null && !cells.isBlankFrom(layout.first().width());
    boolean fits = cells.count() == layout.width() || (layout.width() == 1 && cells.isBlankFrom(0));
    boolean malformed = splitter.isCutOff() || !fits || overflows;
    if (malformed && !warnedOfSwallowedLines && cells.spansLinesFrom(0)) {
      warnedOfSwallowedLines = true;
      findings.warn(
          file,
          "the malformed row on line %d spans several lines; a stray quote may have joined rows"
              .formatted(cells.line()));
    }
    return new Row(file, cells.line(), Arrays.asList(values), malformed, delimiter);
  }

  private int[] inOrder(List<Column> columns) throws RefusedFileException {
    int[] places = new int[columns.size()];
    for (int i = 0; i < places.length; i++) {
      Column column = columns.get(i);
      places[i] = column.position() == null ? i : column.position() - 1;
      if (places[i] < layout.width()) {
        continue;
      }
      String problem =
          "column %s is missing: rows have %d cells".formatted(column.name(), layout.width());
      if (column.required()) {
        throw new RefusedFileException(
            Reason.MISSING_COLUMN, file, problem + "; check csv.delimiter");
      }
      findings.warn(file, problem + ". It is read as null");
    }
    return places;
  }

  static void checkDelimiter(String file, String delimiter) throws RefusedFileException {
    if (delimiter != null && !delimiter.matches("[^\"\r\n\\x{10000}-\\x{10ffff}]")) {
      throw new RefusedFileException(
          Reason.BAD_SETTING,
          file,
          "csv.delimiter must be one character, and no quote or line break");
    }
  }
}
