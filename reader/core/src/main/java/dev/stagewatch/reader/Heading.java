package dev.stagewatch.reader;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The columns of a table that nobody has declared.
 *
 * @param needsDelimiter whether reading these columns finds the same table only if it is told the
 *     delimiter
 * @param line of the header or, without one, of the first row
 * @param names one for each cell of a row; empty where there is none
 * @param keys equal for names that the reader takes for the same
 */
record Heading(
    String file,
    String delimiter,
    boolean needsDelimiter,
    boolean header,
    long line,
    List<String> names,
    List<String> keys) {

  /** What the user has settled; null where it is to be detected. */
  record Hints(String delimiter, String encoding, Boolean header, Long headerLine, String escape) {
    Hints(String delimiter, String encoding, Boolean header, Long headerLine) {
      this(delimiter, encoding, header, headerLine, null);
    }
  }

  /** One for each table in the file that is not empty. */
  static List<Heading> allOf(String file, InputStream content, Hints hints) throws IOException {
    Table.checkDelimiter(file, hints.delimiter());
    Findings unused = new Findings();
    List<Heading> headings = new ArrayList<>();
    try (Unpacker unpacker = new Unpacker(file, content, unused)) {
      for (Unpacker.Part part = unpacker.next(); part != null; part = unpacker.next()) {
        TextDecoder decoder = TextDecoder.of(part, hints.encoding(), unused);
        of(part.name(), new Text(part.name(), decoder, hints.escape()), hints).ifPresent(headings::add);
      }
    }
    return headings;
  }

  private static Optional<Heading> of(String file, Text text, Hints hints) throws IOException {
    List<Sample> samples =
        Sample.of(file, text, hints.delimiter()).stream()
            .filter(sample -> !sample.lines().isEmpty())
            .toList();
    if (samples.isEmpty()) {
      return Optional.empty();
    }
    Layout guess = new LayoutGuesser(file, samples, hints.headerLine()).guess();
    boolean header =
        hints.headerLine() != null
            || !Boolean.FALSE.equals(hints.header())
                && !new LineClassifier(guess.sample(), guess.first()).isData();
    Layout layout = header ? guess : Layout.withoutHeader(guess.sample());
    List<String> names =
        header
            ? layout.first().cells().stream().limit(layout.width()).map(String::strip).toList()
            : Collections.nCopies(layout.width(), "");

    String delimiter = String.valueOf(layout.sample().delimiter());
    List<String> keys = names.stream().map(Names::key).toList();
    // Columns without a header of their own are declared by position, which is no evidence.
    List<Column> columns =
        names.stream()
            .filter(name -> !header || isOwn(Names.key(name), keys))
            .map(name -> new Column(name, List.of(), false))
            .toList();
    boolean needsDelimiter = !finds(layout, file, text, new ReadSpec(columns, null, null, header));
    ReadSpec told = new ReadSpec(columns, delimiter, null, header);
    if (needsDelimiter && !finds(layout, file, text, told)) {
      throw new RefusedFileException(
          Reason.AMBIGUOUS_HEADER,
          file,
          layout.first().number(),
          "the header cannot be told from the text above it; remove that text");
    }
    return Optional.of(
        new Heading(file, delimiter, needsDelimiter, header, guess.first().number(), names, keys));
  }

  private static boolean isOwn(String key, List<String> keys) {
    return !key.isEmpty() && keys.indexOf(key) == keys.lastIndexOf(key);
  }

  private static boolean finds(Layout wanted, String file, Text text, ReadSpec spec) {
    try {
      Layout found = new LayoutFinder(file, spec).find(text).orElseThrow();
      return found.sample().delimiter() == wanted.sample().delimiter()
          && found.first().equals(wanted.first());
    } catch (RefusedFileException e) {
      return false;
    }
  }
}
