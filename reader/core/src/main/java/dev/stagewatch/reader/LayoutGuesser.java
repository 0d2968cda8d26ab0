package dev.stagewatch.reader;

import static dev.stagewatch.reader.LayoutFinder.keepBest;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds the delimiter and the table's first line by the file's shape alone, for columns that are
 * yet to be declared.
 */
final class LayoutGuesser {
  private static final Pattern AMOUNT =
      Pattern.compile("[-+(\\p{Sc}\\h]*\\d[\\d.,]*[)\\p{Sc}\\h]*");

  private final String file;
  private final List<Sample> samples;
  private final Long headerLine;

  /** No sample may be empty. {@code headerLine} is null unless the user named it. */
  LayoutGuesser(String file, List<Sample> samples, Long headerLine) {
    this.file = file;
    this.samples = samples;
    this.headerLine = headerLine;
  }

  Layout guess() throws RefusedFileException {
    List<Layout> tables =
        samples.stream()
            .flatMap(sample -> tableOf(sample).stream())
            .filter(layout -> headerLine != null || samples.size() == 1 || !isOneColumn(layout))
            .toList();
    if (tables.isEmpty()) {
      return oneColumn();
    }
    List<Layout> fitting = keepBest(tables, LayoutGuesser::fit);
    // Commas are common in text and in numbers, so they line up by chance far more often.
    List<Layout> best = keepBest(fitting, layout -> layout.width() * (isComma(layout) ? 1 : 2.01));
    if (best.size() > 1) {
      throw LayoutFinder.ambiguity(file, best);
    }
    return best.get(0);
  }

  private Optional<Layout> tableOf(Sample sample) {
    Optional<Line> first =
        headerLine == null
            ? new HeaderGuesser(sample).firstOfTable()
            : namedLine(sample).filter(line -> line.width() > 1);
    return first.map(line -> Layout.underHeader(sample, line));
  }

  private Optional<Line> namedLine(Sample sample) {
    return sample.lines().stream().filter(line -> line.number() == headerLine).findFirst();
  }

  /** The share of all lines, titles included, that the table accounts for. */
  private static double fit(Layout layout) {
    Sample sample = layout.sample();
    double rows = layout.regularity() * sample.after(layout.first()).size();
    return (Math.round(rows) + 1.0) / sample.lines().size();
  }

  /** Whether the delimiter is rather part of the text of a single column. */
  private static boolean isOneColumn(Layout layout) {
    List<Line> lines = layout.sample().lines();
    if (layout.titleLines() == 0) {
      return false;
    }
    List<Line> table = lines.subList(layout.titleLines(), lines.size());
    long whole = table.stream().filter(line -> line.width() == 1).count();
    if (table.size() == 1 || whole * 3 >= table.size()) {
      return true;
    }
    // "1,5" or "Smith, Ann", right under a line without a comma.
    boolean underName = lines.get(0).width() == 1 && !layout.sample().hasGapAfter(lines.get(0));
    Line first = layout.first();
    boolean amount = AMOUNT.matcher(String.join(",", first.cells())).matches();
    boolean phrase =
        first.width() == 2
            && first.cells().get(1).startsWith(" ")
            && !new LineClassifier(layout.sample(), first).isSurelyNames();
    return isComma(layout) && underName && (amount || phrase);
  }

  /** Under the delimiter that splits the fewest lines. */
  private Layout oneColumn() throws RefusedFileException {
    List<Layout> layouts = samples.stream().map(each -> new Layout(each, top(each), 1)).toList();
    Layout best = keepBest(layouts, Layout::regularity).get(0);
    if (headerLine != null && best.first().number() != headerLine) {
      throw new RefusedFileException(
          Reason.BAD_SETTING, file, headerLine, "there is no header here");
    }
    if (best.first().width() == 0) {
      throw best.sample().fault().orElseThrow();
    }
    return best;
  }

  /** The first line, or the word right above a column of values that has titles. */
  private Line top(Sample sample) {
    List<Line> lines = sample.lines();
    if (headerLine != null) {
      return namedLine(sample).orElse(lines.get(0));
    }
    return sample.hasGapAfter(lines.get(0))
            && new LineClassifier(sample, lines.get(1)).isSurelyNames()
        ? lines.get(1)
        : lines.get(0);
  }

  private static boolean isComma(Layout layout) {
    return layout.sample().delimiter() == ',';
  }
}
