package dev.stagewatch.reader;

import java.util.List;

/**
 * A column to keep.
 *
 * @param from the headers that it may have, best first
 */
public record Column(String name, List<String> from, boolean required) {
  public Column {
    from = from.isEmpty() ? List.of(name) : List.copyOf(from);
  }
}
