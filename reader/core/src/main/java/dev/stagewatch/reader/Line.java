package dev.stagewatch.reader;

import java.util.List;
import java.util.stream.IntStream;

/** A row of a file's opening that is not blank. */
record Line(long number, List<String> cells) {
  int width() {
    return cells.size();
  }

  /** The width without the blank cells at the end. */
  int filledWidth() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isBlank()) {
      width--;
    }
    return width;
  }

  /** How many cells are not blank. */
  long filled() {
    return cells.stream().filter(cell -> !cell.isBlank()).count();
  }

  /** Whether it has the same names, however they are spelled. */
  boolean repeats(Line other) {
    return filledWidth() == other.filledWidth()
        && IntStream.range(0, filledWidth())
            .allMatch(i -> Names.key(cells.get(i)).equals(Names.key(other.cells.get(i))));
  }

  List<String> filledCells() {
    return cells.subList(0, filledWidth());
  }
}
