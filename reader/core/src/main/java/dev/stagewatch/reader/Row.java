package dev.stagewatch.reader;

import java.util.List;

/**
 * One row of a file, still text.
 *
 * @param line where the row starts, counting from 1
 * @param values one for each column of the spec; null for an empty cell
 * @param malformed true if the values cannot be trusted: the row is cut off, or has the wrong
 *     number of cells
 * @param delimiter the file's, which hints at how it spells numbers; null for plain text
 */
public record Row(
    String file, long line, List<String> values, boolean malformed, String delimiter) {}
