package dev.stagewatch.reader;

import java.util.List;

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

  List<String> filledCells() {
    return cells.subList(0, filledWidth());
  }
}
