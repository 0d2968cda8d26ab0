package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.columns;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random table, saved in a random one of the forms that people use, with what it should read as.
 */
final class RandomFile {
  private static final List<String> NAMES =
      List.of("order id", "unit price", "città", "ship date", "note 2", "qty");
  private static final List<String> PIECES =
      List.of(
          "a", "Zo", "7", "0.5", " ", ",", ";", "\t", "|", "\"", "\n", "\r\n", "\r", "\\", "#", "'",
          "NA", "é", "€");

  final List<String> names;
  final boolean titled;
  final ReadSpec spec;
  final List<List<String>> expected = new ArrayList<>();
  final byte[] content;
  long blankLines;
  long repeatedHeaders;

  private final Random random;
  private final String delimiter;
  private final String newline;
  private final String charset;
  private final boolean quoteAll;
  private final String trailer;
  private final StringBuilder text = new StringBuilder();

  RandomFile(long seed) throws IOException {
    // Random's first draws are alike for small seeds.
    random = new Random(new Random(seed).nextLong());
    delimiter = oneOf(",", ";", "\t", "|");
    newline = oneOf("\n", "\r\n", "\r");
    charset = oneOf("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
    quoteAll = oneIn(4);
    trailer = oneIn(5) ? delimiter : "";
    titled = oneIn(4);

    names = shuffled(NAMES).subList(0, random.nextInt(2, NAMES.size() + 1));
    List<String> wanted = shuffled(names).subList(0, random.nextInt(1, names.size() + 1));
    spec = columns(wanted.toArray(String[]::new));
    writeOpening();
    writeTable(wanted);
    content = pack(text.toString().getBytes(charset));
  }

  @Override
  public String toString() {
    return charset + " " + spec + "\n" + text;
  }

  private void writeOpening() {
    text.append(charset.startsWith("UTF") && oneIn(2) ? "\ufeff" : "");
    text.append(oneIn(6) ? "sep=" + delimiter + newline : "");
    text.append(titled ? "Orders, by day; all | some" + newline + oneOf("", newline) : "");
  }

  private void writeTable(List<String> wanted) {
    String header = line(names.stream().map(this::respell).toList()) + oneOf("", trailer) + newline;
    text.append(header);
    for (int rows = oneIn(20) ? 3000 : random.nextInt(12); rows > 0; rows--) {
      if (oneIn(10)) {
        blankLines++;
        text.append(oneOf("", " ", delimiter.repeat(names.size() - 1))).append(newline);
      }
      if (oneIn(15)) {
        repeatedHeaders++;
        text.append(header);
      }
      List<String> cells = nonBlankRow(names.size());
      expected.add(
          wanted.stream()
              .map(name -> cells.get(names.indexOf(name)))
              .map(cell -> cell.isEmpty() ? null : cell)
              .toList());
      text.append(line(cells)).append(trailer).append(rows == 1 && oneIn(2) ? "" : newline);
    }
  }

  private List<String> nonBlankRow(int width) {
    List<String> cells = Stream.generate(this::cell).limit(width).toList();
    return String.join("", cells).isBlank() ? nonBlankRow(width) : cells;
  }

  private String cell() {
    return random
            .ints(random.nextInt(4), 0, PIECES.size())
            .mapToObj(PIECES::get)
            .collect(Collectors.joining())
        + (charset.startsWith("UTF") && oneIn(20) ? "日本😀" : "");
  }

  private String respell(String name) {
    String spaced = name.replace(" ", oneOf(" ", ".", "_"));
    return oneOf("", " ") + oneOf(spaced, spaced.toUpperCase(Locale.ROOT)) + oneOf("", " ");
  }

  private String line(List<String> cells) {
    return cells.stream().map(this::quoteIfNeeded).collect(Collectors.joining(delimiter));
  }

  private String quoteIfNeeded(String cell) {
    boolean needed = Stream.of(delimiter, "\"", "\n", "\r").anyMatch(cell::contains);
    return quoteAll || needed ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  private byte[] pack(byte[] plain) throws IOException {
    return oneIn(8) ? Packing.gzip(plain) : oneIn(8) ? Packing.zip(plain, "t.csv") : plain;
  }

  private List<String> shuffled(List<String> items) {
    List<String> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return copy;
  }

  private String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }
}
