package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.assertRefused;
import static dev.stagewatch.reader.Reading.read;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlainLinesTest {
  private static final ReadSpec TEXT =
      new ReadSpec(List.of(new Column("line", List.of(), false)), null, null, true, true);

  @Test
  void keepsEachLineWholeWhateverEndsIt() throws IOException {
    Reading reading = read("line\r\n\"a,b\r\r\n \nsep=;\n last".getBytes(UTF_16), TEXT);

    assertEquals("[line] [\"a,b] [sep=;] [ last]", reading.shown());
    assertEquals(List.of(1L, 2L, 5L, 6L), reading.rows().stream().map(Row::line).toList());
    assertEquals(2, reading.findings().blankLines());
  }

  @Test
  void marksALastLineThatIsCutInACharacter() throws IOException {
    byte[] whole = "café\ncafé".getBytes(UTF_8);

    assertEquals("[café] malformed", read(Arrays.copyOf(whole, whole.length - 1), TEXT).shown());
  }

  @Test
  void refusesAnEndlessLine() {
    String text = "a\n" + "x".repeat(Limits.ROW_CHARACTERS + 1);

    assertRefused(Reason.LIMIT_EXCEEDED, "line 2", () -> read(text, TEXT));
  }

  @Test
  void refusesAnEncryptedFile() {
    assertRefused(Reason.NOT_TEXT, "`decrypt`", () -> read("0123456789abcdefNiFiIV....", TEXT));
  }
}
