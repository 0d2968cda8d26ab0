package dev.stagewatch.reader;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Finds the delimiter and the header. The declared columns are the evidence: the right delimiter is
 * the one that makes their names appear, which no count of commas can mislead.
 */
final class LayoutFinder {
  private final String file;
  private final ReadSpec spec;

  LayoutFinder(String file, ReadSpec spec) {
    this.file = file;
    this.spec = spec;
  }

  /** Returns nothing for a text that has only blank lines. */
  Optional<Layout> find(Text text) throws RefusedFileException {
    List<Sample> samples =
        Sample.of(file, text, spec.delimiter()).stream()
            .filter(sample -> !sample.lines().isEmpty())
            .toList();
    if (samples.isEmpty()) {
      return Optional.empty();
    }
    List<Layout> best = spec.header() ? withHeader(samples) : withoutHeader(samples);
    Line first = best.get(0).first();
    if (spec.header() ? namesIn(first) == 0 : first.width() == 0) {
      // A line that could not be split may have been the header.
      Optional<RefusedFileException> fault = best.get(0).sample().fault();
      if (fault.isPresent()) {
        throw fault.get();
      }
      return Optional.of(best.get(0));
    }
    if (best.size() > 1 && best.get(0).width() > 1) {
      throw ambiguity(file, best);
    }
    // A single column fits every delimiter. Under the first, a comma in it makes a row malformed.
    return Optional.of(best.get(0));
  }

  private List<Layout> withHeader(List<Sample> samples) {
    List<Layout> layouts =
        samples.stream().map(sample -> Layout.underHeader(sample, headerOf(sample))).toList();
    List<Layout> named = keepBest(layouts, layout -> namesIn(layout.first()));
    List<Layout> split = keepBest(named, layout -> layout.first().width() > 1 ? 1 : 0);
    return split.get(0).first().width() == 1 ? split : keepBest(split, Layout::regularity);
  }

  private List<Layout> withoutHeader(List<Sample> samples) {
    List<Layout> layouts = samples.stream().map(Layout::withoutHeader).toList();
    List<Layout> wideEnough =
        keepBest(layouts, layout -> Math.min(layout.width(), Math.max(2, spec.columns().size())));
    return keepBest(wideEnough, Layout::regularity);
  }

  /**
   * The first line that names most of what any line names. It need not name the most: rows under an
   * earlier header must not be dropped as titles.
   */
  private Line headerOf(Sample sample) {
    long lastNumber = sample.lines().get(0).number() + Limits.LINES_ABOVE_HEADER;
    List<Line> lines = sample.lines().stream().filter(line -> line.number() <= lastNumber).toList();
    long most = lines.stream().mapToLong(this::namesIn).max().orElseThrow();
    if (most == 0) {
      // Only for the message about the missing column.
      return Layout.withoutHeader(sample).firstOfUsualWidth();
    }
    List<Line> candidates = lines.stream().filter(line -> 2 * namesIn(line) > most).toList();
    return candidates.stream()
        .filter(line -> !isTitle(line, sample))
        .findFirst()
        .orElse(candidates.get(0));
  }

  /** Such as "Sales" or "Date,2024-05-01" above a wider table that has a column of that name. */
  private static boolean isTitle(Line line, Sample sample) {
    List<Line> rest = sample.after(line);
    return !rest.isEmpty()
        && line.filledWidth() <= 2
        && rest.stream().filter(row -> row.filledWidth() > line.filledWidth()).count() * 2
            > rest.size();
  }

  private long namesIn(Line line) {
    Set<String> keys = line.cells().stream().map(Names::key).collect(Collectors.toSet());
    return spec.columns().stream()
        .filter(column -> column.from().stream().map(Names::key).anyMatch(keys::contains))
        .count();
  }

  static List<Layout> keepBest(List<Layout> layouts, ToDoubleFunction<Layout> score) {
    double best = layouts.stream().mapToDouble(score).max().orElse(0);
    return layouts.stream().filter(layout -> score.applyAsDouble(layout) == best).toList();
  }

  static RefusedFileException ambiguity(String file, List<Layout> layouts) {
    return new RefusedFileException(
        Reason.AMBIGUOUS_DELIMITER,
        file,
        "the delimiter could be %s or %s; set csv.delimiter"
            .formatted(delimiterOf(layouts.get(0)), delimiterOf(layouts.get(1))));
  }

  private static String delimiterOf(Layout layout) {
    char delimiter = layout.sample().delimiter();
    return delimiter == '\t' ? "a tab" : "'" + delimiter + "'";
  }
}
