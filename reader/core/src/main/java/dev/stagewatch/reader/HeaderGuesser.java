package dev.stagewatch.reader;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Tells titles, the header and data apart where no columns are declared. */
final class HeaderGuesser {
  private final Sample sample;
  private final List<Line> candidates;

  HeaderGuesser(Sample sample) {
    this.sample = sample;
    long lastNumber = sample.lines().get(0).number() + Limits.LINES_ABOVE_HEADER;
    this.candidates =
        sample.lines().stream()
            .filter(line -> line.number() <= lastNumber && line.width() > 1)
            .toList();
  }

  /** The header or, if there seems to be none, the first row. Nothing if there is no table. */
  Optional<Line> firstOfTable() {
    Iterator<Line> wide = candidates.stream().filter(line -> !isNarrow(line)).iterator();
    if (!wide.hasNext()) {
      return candidates.stream().findFirst();
    }
    Line first = wide.next();
    while (wide.hasNext()) {
      Line next = wide.next();
      if (!isTitleOf(first, next)) {
        break;
      }
      first = next;
    }
    return Optional.of(
        new LineClassifier(sample, first).isData() ? sparseHeaderAbove(first) : first);
  }

  /** Such as "Sales,,,," or "Exported,2024-05-01" above a wider table. */
  private boolean isNarrow(Line line) {
    List<Line> rest = sample.after(line).stream().filter(row -> row.width() > 1).toList();
    if (rest.isEmpty()) {
      return false;
    }
    long filled = line.filled();
    int width = line.filledWidth();
    // The header shows how wide a table is whose last columns are mostly empty.
    boolean aboveWider = width <= 2 && rest.get(0).filledWidth() > line.width();
    long wider =
        rest.stream()
            .filter(
                row ->
                    row.filled() > 2 * filled
                        || width <= 2 && row.filledWidth() > width
                        || aboveWider && row.width() > line.width()
                        || row.filledWidth() > line.width() + 1)
            .count();
    return wider * 2 > rest.size();
  }

  /** A title as wide as the table shows only by the real header below it. */
  private boolean isTitleOf(Line line, Line next) {
    boolean standsApart =
        line.filledWidth() > next.width()
            || line.filledWidth() < next.filledWidth() && !line.cells().get(0).isBlank()
            || line.filled() * 2 <= next.filled() && !line.cells().get(0).isBlank()
            || line.cells().stream().anyMatch(LineClassifier::isValue)
            || line.filledWidth() <= 2 && sample.hasGapAfter(line);
    return standsApart && !next.repeats(line) && new LineClassifier(sample, next).isSurelyNames();
  }

  /** As in "id,name,,," above five columns of data. */
  private Line sparseHeaderAbove(Line row) {
    int index = candidates.indexOf(row);
    Line above = index > 0 ? candidates.get(index - 1) : row;
    boolean fits = above.width() == row.width() && above.filled() > 1;
    return fits && !new LineClassifier(sample, above).isData() ? above : row;
  }
}
