package dev.stagewatch.reader;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** How a header is compared with the name that the user gave. */
final class Names {
  /** Byte-order marks and quotes are left over where files were joined end to end. */
  private static final String IGNORED = "._\"\ufeff\u200b";

  private static final int SHOWN_CHARACTERS = 80;

  private Names() {}

  /**
   * Equal for names that differ only in case, padding, dots, spaces and underscores. A gap between
   * digits is kept, since smart_1_1 is not smart_11.
   */
  static String key(String name) {
    StringBuilder key = new StringBuilder(name.length());
    boolean afterGap = false;
    char previous = 0;
    for (char c : Normalizer.normalize(name, Normalizer.Form.NFC).toCharArray()) {
      boolean ignored =
          Character.isWhitespace(c) || Character.isSpaceChar(c) || IGNORED.indexOf(c) >= 0;
      if (!ignored) {
        if (afterGap && Character.isDigit(previous) && Character.isDigit(c)) {
          key.append('_');
        }
        key.append(Character.toLowerCase(c));
        previous = c;
      }
      afterGap = ignored;
    }
    return key.toString();
  }

  /** The header that is the fewest edits away from any of the wanted names. */
  static Optional<String> nearest(List<String> wanted, List<String> headers) {
    List<String> keys = wanted.stream().map(Names::key).toList();
    return headers.stream()
        .filter(header -> !header.isBlank())
        .map(Names::shortened)
        .min(Comparator.comparingDouble(header -> leastDifference(keys, key(header))));
  }

  static String quoted(String name) {
    return '"' + shortened(name).replaceAll("\\p{Cntrl}", " ") + '"';
  }

  private static String shortened(String name) {
    return name.length() > SHOWN_CHARACTERS ? name.substring(0, SHOWN_CHARACTERS) + "..." : name;
  }

  /** Relative to length, or the shortest header would be nearest to everything. */
  private static double leastDifference(List<String> keys, String header) {
    return keys.stream()
        .mapToDouble(key -> edits(key, header) / (double) Math.max(key.length(), header.length()))
        .min()
        .orElseThrow();
  }

  private static int edits(String a, String b) {
    int[] costs = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = costs[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = costs[j];
        costs[j] = Math.min(replace, 1 + Math.min(costs[j], costs[j - 1]));
      }
    }
    return costs[b.length()];
  }
}
