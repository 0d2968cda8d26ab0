package dev.stagewatch.reader;

import java.util.ArrayList;
import java.util.List;

/** What reading met besides rows. */
public final class Findings {
  private static final int MAX_WARNINGS = 20;

  private final List<String> warnings = new ArrayList<>();
  private long blankLines;
  private long repeatedHeaders;

  Findings() {}

  public long blankLines() {
    return blankLines;
  }

  public long repeatedHeaders() {
    return repeatedHeaders;
  }

  /** The first few, each naming its file. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  void countBlankLine() {
    blankLines++;
  }

  void countRepeatedHeader() {
    repeatedHeaders++;
  }

  void warn(String file, String warning) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(file + ": " + warning);
    }
  }
}
