package dev.stagewatch.reader;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The line that names a table's columns. */
final class Header {
  enum Likeness {
    NONE,
    SAME,
    OTHER_LAYOUT
  }

  private static final int ASCII = 128;

  private final String file;
  private final int width;
  private final List<String> names;
  private final List<String> keys;
  private final Set<String> distinctKeys;
  private final BitSet initials = new BitSet();
  private final BitSet openings = new BitSet();

  Header(String file, Line line) {
    this.file = file;
    this.width = line.width();
    this.names = line.filledCells();
    this.keys = names.stream().map(Names::key).toList();
    this.distinctKeys = keys.stream().filter(key -> !key.isEmpty()).collect(Collectors.toSet());
    keys.forEach(
        key -> key.chars().filter(Character::isLetterOrDigit).limit(1).forEach(initials::set));
    keys.stream()
        .filter(key -> key.length() > 1 && isPlain(key.charAt(0)) && isPlain(key.charAt(1)))
        .forEach(key -> openings.set(opening(key.charAt(0), key.charAt(1))));
  }

  /** Where each column is; -1 for an optional one that the file lacks. */
  int[] locate(List<Column> columns, Findings findings) throws RefusedFileException {
    int[] positions = new int[columns.size()];
    List<Column> missing = new ArrayList<>();
    for (int i = 0; i < positions.length; i++) {
      positions[i] = locate(columns.get(i));
      if (positions[i] < 0) {
        missing.add(columns.get(i));
      }
    }
    // Rows of nothing but nulls would look like an answer.
    boolean noneFound = missing.size() == columns.size();
    for (Column column : missing) {
      if (column.required() || noneFound && missing.stream().noneMatch(Column::required)) {
        throw new RefusedFileException(
            Reason.MISSING_COLUMN, file, absenceOf(column) + advice(noneFound));
      }
    }
    missing.forEach(column -> findings.warn(file, absenceOf(column) + ". It is read as null"));
    return positions;
  }

  private int locate(Column column) throws RefusedFileException {
    if (column.position() != null) {
      return column.position() <= width ? column.position() - 1 : -1;
    }
    for (String name : column.from()) {
      String key = Names.key(name);
      int[] alike =
          IntStream.range(0, keys.size())
              .filter(i -> keys.get(i).equals(key) && !names.get(i).isBlank())
              .toArray();
      int[] exact = IntStream.of(alike).filter(i -> names.get(i).strip().equals(name)).toArray();
      int[] best = exact.length > 0 ? exact : alike;
      if (best.length == 1) {
        return best[0];
      }
      if (best.length > 1) {
        throw new RefusedFileException(
            Reason.AMBIGUOUS_HEADER,
            file,
            "column %s could be %s or %s; give its exact header under `from`, or its `position`"
                .formatted(column.name(), describe(best[0]), describe(best[1])));
      }
    }
    return -1;
  }

  private String describe(int position) {
    return Names.quoted(names.get(position)) + " (column " + (position + 1) + ")";
  }

  private String absenceOf(Column column) {
    if (column.position() != null) {
      return "column %s is missing: its position is %d, and the header has %d cells"
          .formatted(column.name(), column.position(), width);
    }
    String wanted = column.from().stream().map(Names::quoted).collect(Collectors.joining(" or "));
    return "column %s is missing: no header is %s".formatted(column.name(), wanted)
        + Names.nearest(column.from(), names)
            .map(name -> "; the nearest is " + Names.quoted(name))
            .orElse("");
  }

  private static String advice(boolean noneFound) {
    return noneFound
        ? ". No declared column was found: check `from`, csv.delimiter and csv.header"
        : ". List its header under `from`, or make it optional";
  }

  /** Whether a later row is a header too, as where files were joined end to end. */
  Likeness likenessOf(Cells row, int[] positions) {
    if (!mayBeHeader(row, positions)) {
      return Likeness.NONE;
    }
    List<String> cells = new Line(row.line(), row.toList()).filledCells();
    List<String> rowKeys = cells.stream().map(Names::key).toList();
    // In a single column, "Name" under "name" is as likely a value.
    if (keys.size() == 1 ? cells.equals(names) : rowKeys.equals(keys)) {
      return Likeness.SAME;
    }
    long shared = rowKeys.stream().filter(distinctKeys::contains).distinct().count();
    boolean mostlyNames = shared >= 2 && 2 * shared > Math.min(distinctKeys.size(), cells.size());
    return mostlyNames ? Likeness.OTHER_LAYOUT : Likeness.NONE;
  }

  /** Runs on every row, so it looks at a few cells only, and mostly at the start of each. */
  private boolean mayBeHeader(Cells row, int[] positions) {
    for (int position : positions) {
      if (isName(row, position)) {
        return true;
      }
    }
    return isName(row, 0) || isName(row, 1);
  }

  private boolean isName(Cells row, int position) {
    return initials.get(row.initial(position))
        && mayOpenAName(row.charAt(position, 0), row.charAt(position, 1), row.charAt(position, 2))
        && distinctKeys.contains(Names.key(row.get(position)));
  }

  /** Two plain characters open a cell's key too, unless the third is an accent on the second. */
  private boolean mayOpenAName(char first, char second, char third) {
    boolean plain = isPlain(first) && isPlain(second) && third < ASCII;
    return !plain || openings.get(opening(first, second));
  }

  private static boolean isPlain(char c) {
    return c < ASCII && Character.isLetterOrDigit(c);
  }

  private static int opening(char first, char second) {
    return Character.toLowerCase(first) * ASCII + Character.toLowerCase(second);
  }
}
