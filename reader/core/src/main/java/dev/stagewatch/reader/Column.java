package dev.stagewatch.reader;

import java.util.List;

/**
 * A column to keep.
 *
 * @param from the headers that it may have, best first
 * @param position its place in a row, counting from 1; or null to find it by its header
 */
public record Column(String name, List<String> from, boolean required, Integer position) {
  public Column {
    from = from.isEmpty() ? List.of(name) : List.copyOf(from);
  }

  public Column(String name, List<String> from, boolean required) {
    this(name, from, required, null);
  }
}
