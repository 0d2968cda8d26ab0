package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.ID_AND_NAME;
import static dev.stagewatch.reader.Reading.assertRefused;
import static dev.stagewatch.reader.Reading.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingTest {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final String MUCH_ASCII = "id,name\n" + "1,a\n".repeat(50_000);

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "windows-1252"})
  void decidesAtTheFirstByteThatIsNotAscii(String charset) throws IOException {
    Reading reading = read((MUCH_ASCII + "2,café €\n").getBytes(charset), ID_AND_NAME);
    assertEquals("café €", reading.rows().get(50_000).values().get(1));
    assertEquals(charset.equals("UTF-8"), reading.findings().warnings().isEmpty());
  }

  @Test
  void refusesMixedEncodingsAndNamesTheLine() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write((MUCH_ASCII + "2,é\n").getBytes(UTF_8));
    bytes.write("3,é\n".getBytes(WINDOWS));
    assertRefused(Reason.BAD_ENCODING, "line 50003", () -> read(bytes.toByteArray(), ID_AND_NAME));
  }

  @Test
  void obeysTheSetting() throws IOException {
    byte[] content = "id,name\n1,Łódź\n".getBytes("ISO-8859-2");
    assertEquals("[1, Łódź]", read(content, encoded("latin2")).shown());
    assertRefused(Reason.BAD_ENCODING, "line 2", () -> read(content, encoded("utf-8")));
    assertRefused(Reason.BAD_SETTING, "\"klingon\"", () -> read(content, encoded("klingon")));
  }

  @Test
  void marksALastRowThatIsCutOffInsideACharacter() throws IOException {
    byte[] whole = "id,name\n1,é\n2,é".getBytes(UTF_8);
    assertEquals(
        "[1, é] malformed", read(Arrays.copyOf(whole, whole.length - 1), ID_AND_NAME).shown());
  }

  @Test
  void doesNotTakeTheLastHalfOfASurrogatePairForTheEndOfTheText() throws IOException {
    assertEquals("[1, \ud83c\udfff] [2, b]", read("id,name\n1,\ud83c\udfff\n2,b").shown());
  }

  private static ReadSpec encoded(String encoding) {
    return new ReadSpec(ID_AND_NAME.columns(), null, encoding, true);
  }
}
