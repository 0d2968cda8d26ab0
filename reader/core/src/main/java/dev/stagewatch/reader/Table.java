package dev.stagewatch.reader;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The rows of one text, each cut down to the declared columns. */
final class Table {
  private final String file;
  private final Findings findings;
  private final Layout layout;
  private final Splitter splitter;
  private final Header header;
  private final int[] positions;
  private boolean warnedOfSwallowedLines;

  private Table(String file, Text text, Layout layout, ReadSpec spec, Findings findings)
      throws IOException {
    this.file = file;
    this.findings = findings;
    this.layout = layout;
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

  /** Returns null if the text is empty. */
  static Table open(String file, InputStream content, ReadSpec spec, Findings findings)
      throws IOException {
    checkDelimiter(file, spec.delimiter());
    Runnable onGuess =
        () ->
            findings.warn(
                file,
                "is not UTF-8, and was read as Windows-1252; set csv.encoding to confirm or correct"
                    + " that");
    Text text = new Text(file, new TextDecoder(content, charset(file, spec.encoding()), onGuess));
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
    return null;
  }

  /** Returns null after the last row. */
  Row next() throws IOException {
    for (Cells cells = splitter.next(); cells != null; cells = splitter.next()) {
      if (isBlank(cells)) {
        findings.countBlankLine();
      } else if (repeatsHeader(cells)) {
        findings.countRepeatedHeader();
      } else {
        return toRow(cells);
      }
    }
    return null;
  }

  /** Writers quote an empty cell that is alone on its line, to show that it is a row. */
  private boolean isBlank(Cells cells) {
    return cells.isBlankFrom(0)
        && !splitter.isCutOff()
        && !(layout.width() == 1 && cells.isOneQuotedCell());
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
      values[i] = cells.get(positions[i]);
    }
    boolean overflows = header != null && !cells.isBlankFrom(layout.first().width());
    boolean malformed = splitter.isCutOff() || cells.count() != layout.width() || overflows;
    if (malformed && !warnedOfSwallowedLines && cells.spansLinesFrom(0)) {
      warnedOfSwallowedLines = true;
      findings.warn(
          file,
          "the malformed row on line %d spans several lines; a stray quote may have joined rows"
              .formatted(cells.line()));
    }
    return new Row(file, cells.line(), Arrays.asList(values), malformed);
  }

  private int[] inOrder(List<Column> columns) throws RefusedFileException {
    for (Column column :
        columns.subList(Math.min(layout.width(), columns.size()), columns.size())) {
      String problem =
          "column %s is missing: rows have %d cells".formatted(column.name(), layout.width());
      if (column.required()) {
        throw new RefusedFileException(
            Reason.MISSING_COLUMN, file, problem + "; check csv.delimiter");
      }
      findings.warn(file, problem + ". It is read as null");
    }
    return IntStream.range(0, columns.size()).toArray();
  }

  private static void checkDelimiter(String file, String delimiter) throws RefusedFileException {
    if (delimiter != null && !delimiter.matches("[^\"\r\n\\x{10000}-\\x{10ffff}]")) {
      throw new RefusedFileException(
          Reason.BAD_SETTING,
          file,
          "csv.delimiter must be one character, and no quote or line break");
    }
  }

  private static Optional<Charset> charset(String file, String name) throws RefusedFileException {
    try {
      return Optional.ofNullable(name).map(Charset::forName);
    } catch (IllegalArgumentException e) {
      throw new RefusedFileException(
          Reason.BAD_SETTING,
          file,
          "csv.encoding "
              + Names.quoted(name)
              + " is unknown; try UTF-8, windows-1252 or UTF-16LE");
    }
  }
}
