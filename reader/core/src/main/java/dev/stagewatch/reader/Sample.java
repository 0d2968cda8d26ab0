package dev.stagewatch.reader;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A file's opening, split by one of the delimiters that it might have.
 *
 * @param fault of the first line that could not be split; such a line has no cells
 */
record Sample(char delimiter, List<Line> lines, Optional<RefusedFileException> fault) {
  private static final String USUAL_DELIMITERS = ",;\t|";
  private static final int MAX_FAULTS = 10;

  /** Excel's way to declare a delimiter. It pads the line like any other when it saves it again. */
  private static final Pattern DECLARATION =
      Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[,;\t|]*(\\R|$)");

  /**
   * One sample if the user or the file names the delimiter, and otherwise one for each usual one.
   */
  static List<Sample> of(String file, Text text, String delimiter) {
    Matcher declaration = DECLARATION.matcher(text.opening());
    boolean declared = declaration.lookingAt();
    String candidates =
        delimiter != null ? delimiter : declared ? declaration.group(1) : USUAL_DELIMITERS;
    return candidates
        .chars()
        .mapToObj(each -> split(file, text, (char) each, declared ? 2 : 1))
        .toList();
  }

  private static Sample split(String file, Text text, char delimiter, int firstLine) {
    List<Line> lines = new ArrayList<>();
    List<RefusedFileException> faults = new ArrayList<>();
    Cells cells = new Cells();
    // A title may quote as it likes, so go on after a line that cannot be split.
    for (long from = firstLine; faults.size() < MAX_FAULTS; from = cells.line() + 1) {
      try {
        for (Cells row :
            Splitter.parser(delimiter, text.opening())
                .build(cells, blankAbove(from, text.opening()))) {
          if (!row.isBlankFrom(0)) {
            lines.add(new Line(row.line(), row.toList()));
          }
        }
        if (!text.openingIsAll() && lines.size() > 1) {
          lines.remove(lines.size() - 1);
        }
        break;
      } catch (CsvParseException e) {
        faults.add(Splitter.explain(e, file, cells.line()));
        lines.add(new Line(cells.line(), List.of()));
      }
    }
    return new Sample(delimiter, lines, faults.stream().findFirst());
  }

  private static String blankAbove(long line, String text) {
    return "\n".repeat((int) line - 1)
        + text.lines().skip(line - 1).collect(Collectors.joining("\n"));
  }

  /** Whether a blank line comes between this line and the next. */
  boolean hasGapAfter(Line line) {
    long last = line.number() + String.join("", line.cells()).concat(".").lines().count() - 1;
    return after(line).stream().limit(1).anyMatch(next -> next.number() > last + 1);
  }

  List<Line> after(Line line) {
    return lines.subList(lines.indexOf(line) + 1, lines.size());
  }
}
