package dev.stagewatch.reader;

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
    List<Line> wide = candidates.stream().filter(line -> !isNarrow(line)).toList();
    if (wide.isEmpty()) {
      return candidates.stream().findFirst();
    }
    int index = 0;
    while (index + 1 < wide.size() && isTitleOf(wide.get(index), wide.get(index + 1))) {
      index++;
    }
    Line first = wide.get(index);
    return Optional.of(new Looks(sample, first).isData() ? sparseHeaderAbove(first) : first);
  }

  /** Such as "Sales,,,," or "Exported,2024-05-01" above a wider table. */
  private boolean isNarrow(Line line) {
    List<Line> rest = sample.after(line);
    long filled = filled(line);
    long wider =
        rest.stream()
            .filter(
                row ->
                    filled(row) > 2 * filled
                        || line.filledWidth() <= 2 && row.filledWidth() > line.filledWidth()
                        || row.filledWidth() > line.width() + 1)
            .count();
    return wider * 2 > rest.stream().filter(row -> filled(row) > 1).count();
  }

  /** A title as wide as the table shows only by the real header below it. */
  private boolean isTitleOf(Line line, Line next) {
    boolean standsApart =
        line.filledWidth() > next.filledWidth()
            || line.filledWidth() < next.filledWidth() && !line.cells().get(0).isBlank()
            || filled(line) * 2 <= filled(next) && !line.cells().get(0).isBlank()
            || line.cells().stream().anyMatch(Looks::isValue)
            || line.filledWidth() <= 2 && next.number() > line.number() + 1;
    boolean repeats = keyOf(line).equals(keyOf(next));
    return standsApart && !repeats && new Looks(sample, next).isSurelyNames();
  }

  /** As in "id,name,,," above five columns of data. */
  private Line sparseHeaderAbove(Line row) {
    int index = candidates.indexOf(row);
    Line above = index > 0 ? candidates.get(index - 1) : row;
    boolean fits = above.width() == row.width() && filled(above) > 1;
    return fits && !new Looks(sample, above).isData() ? above : row;
  }

  private static String keyOf(Line line) {
    return Names.key(line.filledCells().toString());
  }

  private static long filled(Line line) {
    return line.cells().stream().filter(cell -> !cell.isBlank()).count();
  }
}
