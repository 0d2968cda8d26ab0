package dev.stagewatch.reader;

import java.util.List;

/**
 * What to read from a file.
 *
 * @param delimiter one character, or null to detect it
 * @param encoding a charset's name, or null to detect it
 * @param header false if the file has no header, so that columns are taken in order
 * @param text true if the file is no table, so that every column gets the whole line
 * @param escape the character before a quote inside a quoted cell, or null if quotes are doubled
 * @param keepBlankLines true if a blank line in a table of one column is a null
 */
public record ReadSpec(
    List<Column> columns,
    String delimiter,
    String encoding,
    boolean header,
    boolean text,
    String escape,
    boolean keepBlankLines) {
  public ReadSpec {
    columns = List.copyOf(columns);
  }

  public ReadSpec(
      List<Column> columns, String delimiter, String encoding, boolean header, boolean text) {
    this(columns, delimiter, encoding, header, text, null, false);
  }

  public ReadSpec(List<Column> columns, String delimiter, String encoding, boolean header) {
    this(columns, delimiter, encoding, header, false);
  }

  /** Reads these columns, and detects everything else. */
  public static ReadSpec of(List<Column> columns) {
    return new ReadSpec(columns, null, null, true);
  }
}
