package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.read;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class RoundTripTest {
  /** Raise it with -DroundTrips=N to search further. */
  private static final int SEEDS = Integer.getInteger("roundTrips", 2000);

  @Test
  void readsBackWhatWasWrittenInAnyForm() throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomFile file = new RandomFile(seed);
      String label = "seed " + seed;
      Reading reading =
          assertDoesNotThrow(() -> read(file.content, file.spec), () -> label + ": " + file);
      assertEquals(
          file.expected,
          reading.rows().stream().map(Row::values).toList(),
          () -> label + ": " + file);
      assertFalse(reading.rows().stream().anyMatch(Row::malformed), label);
      assertEquals(file.blankLines, reading.findings().blankLines(), label);
      assertEquals(file.repeatedHeaders, reading.findings().repeatedHeaders(), label);
    }
  }
}
