package dev.stagewatch.reader;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Whether a line looks like names or like data, judged by the rows below it. */
final class LineClassifier {
  /** A number, amount, date, time, truth value or mail address. */
  private static final Pattern VALUE =
      Pattern.compile(
          "(?i)[-+\u2212(.\\p{Sc}\\h]*+\\d[-+\\d.,:/'TZE\\h]*+([AP]M|UTC)?[%)\\p{Sc}]*+"
              + "|true|false|[\\w.+-]++@[\\w-]++\\.[\\w.-]++");

  private static final Pattern NOTHING = Pattern.compile("(?i)|NA|N/A|NULL|NaN|None|-");
  private static final Pattern STEP =
      Pattern.compile("\\d{1,4}|\\d{4}-\\d\\d(-\\d\\d)?|\\d\\d?[/.]\\d\\d?[/.]\\d{2,4}");

  private static final int ROWS = 50;

  private final Line line;
  private final List<Line> rows;
  private final int[] valueColumns;

  LineClassifier(Sample sample, Line line) {
    this.line = line;
    this.rows = sample.after(line).stream().limit(ROWS).filter(row -> !row.repeats(line)).toList();
    this.valueColumns = columns().filter(this::holdsValues).toArray();
  }

  static boolean isValue(String cell) {
    return VALUE.matcher(cell.strip()).matches();
  }

  /** It has a word above each column of values, and one of those is mostly filled. */
  boolean isSurelyNames() {
    int[] columns = valueColumns().filter(column -> !cell(line, column).isEmpty()).toArray();
    return IntStream.of(columns).allMatch(this::isWord)
        && IntStream.of(columns)
            .anyMatch(column -> below(column).size() * 2 > Math.max(2, rows.size()));
  }

  boolean isData() {
    long words = valueColumns().filter(this::isWord).count();
    long values = valueColumns().filter(column -> isValue(cell(line, column))).count();
    if (values > 0) {
      return words == 0 && !isSeries();
    }
    return words == 0 && columns().filter(this::recurs).count() * 2 >= Math.max(2, line.width());
  }

  /** As in "country,2019,2020,2021", or the ",0,1,2" that pandas writes. */
  private boolean isSeries() {
    List<String> steps =
        line.cells().stream().map(String::strip).filter(LineClassifier::isValue).toList();
    if (steps.size() < 2
        || !steps.stream().allMatch(step -> STEP.matcher(step).matches())
        || steps.stream().distinct().count() < steps.size()) {
      return false;
    }
    boolean years = steps.stream().allMatch(step -> step.matches("(19|20)\\d\\d|.*\\D.*"));
    if (years) {
      // Unless the rows have years or dates there too.
      return columns()
          .filter(column -> isValue(cell(line, column)))
          .noneMatch(column -> allBelow(column, "(19|20)\\d\\d|\\d+[-/.]\\d+[-/.]\\d+|\\d+-\\d+"));
    }
    return IntStream.range(0, steps.size()).allMatch(i -> steps.get(i).equals(String.valueOf(i)))
        && (steps.size() > 2 || cell(line, 0).isEmpty());
  }

  private boolean allBelow(int column, String shape) {
    List<String> cells = below(column);
    return !cells.isEmpty() && cells.stream().allMatch(cell -> cell.matches(shape));
  }

  private IntStream columns() {
    return IntStream.range(0, line.width());
  }

  private IntStream valueColumns() {
    return IntStream.of(valueColumns);
  }

  private boolean holdsValues(int column) {
    if (rows.isEmpty()) {
      // The line is alone, or all rows are like it.
      return isValue(cell(line, column));
    }
    List<String> cells = below(column);
    return cells.stream().filter(LineClassifier::isValue).count() * 5 > cells.size() * 4L;
  }

  private boolean isWord(int column) {
    String cell = cell(line, column);
    return !NOTHING.matcher(cell).matches() && !isValue(cell);
  }

  private boolean recurs(int column) {
    return below(column).stream().filter(cell(line, column)::equals).count() >= 2;
  }

  private List<String> below(int column) {
    return rows.stream()
        .map(row -> cell(row, column))
        .filter(cell -> !NOTHING.matcher(cell).matches())
        .toList();
  }

  private static String cell(Line line, int column) {
    return column < line.width() ? line.cells().get(column).strip() : "";
  }
}
