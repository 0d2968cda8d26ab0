package dev.stagewatch.reader;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One way to see a file's opening as a table.
 *
 * @param first the header, or the first row of a file without one
 * @param width how many cells a sound row has
 */
record Layout(Sample sample, Line first, int width) {

  /**
   * Rows may have a trailing separator that the header lacks, or the reverse. That is settled once
   * for the file: allowing it row by row would hide a stray separator whenever the last cell is
   * empty.
   */
  static Layout underHeader(Sample sample, Line header) {
    int named = header.filledWidth();
    List<Line> rows =
        sample.after(header).stream().filter(row -> !row.cells().equals(header.cells())).toList();
    int usual = usualWidth(rows, header.width());
    boolean onlyPadding =
        usual >= named
            && rows.stream()
                .filter(row -> row.width() == usual)
                .allMatch(row -> row.filledWidth() <= header.width());
    return new Layout(sample, header, onlyPadding ? usual : header.width());
  }

  static Layout withoutHeader(Sample sample) {
    Line first = sample.lines().get(0);
    return new Layout(sample, first, usualWidth(sample.lines(), first.width()));
  }

  private static int usualWidth(List<Line> rows, int onTie) {
    return rows.stream()
        .collect(Collectors.groupingBy(Line::width, Collectors.counting()))
        .entrySet()
        .stream()
        .max(
            Map.Entry.<Integer, Long>comparingByValue()
                .thenComparing(Map.Entry::getKey, Comparator.comparing(width -> width == onTie)))
        .map(Map.Entry::getKey)
        .orElse(onTie);
  }

  /** The share of the following rows that have the right width. */
  double regularity() {
    return sample.after(first).stream()
        .mapToInt(row -> row.width() == width ? 1 : 0)
        .average()
        .orElse(1);
  }

  /** As in {@code id, name}: the first line has a space after every delimiter, and most cells do. */
  boolean spacesItsDelimiters() {
    List<String> names = afterDelimiters(first).toList();
    List<String> cells = sample.after(first).stream().flatMap(Layout::afterDelimiters).toList();
    return !names.isEmpty()
        && names.stream().allMatch(name -> name.startsWith(" "))
        && 2 * cells.stream().filter(cell -> cell.startsWith(" ")).count() >= cells.size();
  }

  private static Stream<String> afterDelimiters(Line line) {
    return line.cells().stream().skip(1).filter(cell -> !cell.isEmpty());
  }

  Line firstOfUsualWidth() {
    return sample.lines().stream().filter(line -> line.width() == width).findFirst().orElse(first);
  }

  /** How many lines above the first one are not blank. */
  int titleLines() {
    return sample.lines().indexOf(first);
  }
}
