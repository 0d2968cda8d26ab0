package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.ID_AND_NAME;
import static dev.stagewatch.reader.Reading.assertRefused;
import static dev.stagewatch.reader.Reading.columns;
import static dev.stagewatch.reader.Reading.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplittingTest {
  @Test
  void findsTheDelimiterThatShowsTheDeclaredColumns() throws IOException {
    assertEquals("[1,5, a,b,c]", read("id;name;x,y,z\n1,5;a,b,c;,,\n").shown());
  }

  @Test
  void obeysASepLineAndTheSetting() throws IOException {
    assertEquals("[1, a]", read("sep=^\r\nid^name\r\n1^a\r\n").shown());
    assertEquals(
        "[1, a]",
        read("id name\n1 a\n", new ReadSpec(ID_AND_NAME.columns(), " ", null, true)).shown());
  }

  @Test
  void refusesAQuoteAsDelimiter() {
    ReadSpec spec = new ReadSpec(ID_AND_NAME.columns(), "\"", null, true);
    assertRefused(Reason.BAD_SETTING, "csv.delimiter", () -> read("id\n", spec));
  }

  @Test
  void keepsTextAsItIs() throws IOException {
    assertEquals(
        "[#1, C:\\] [ 007 , 3.5\" disk] [NA, null]",
        read("id,name\n#1,C:\\\n 007 ,3.5\" disk\nNA,\"\"\n").shown());
  }

  @Test
  void allowsSpacesAroundQuotes() throws IOException {
    assertEquals("[1, a, b]", read("id, \"name\"\n1, \"a, b\" \n").shown());
  }

  @Test
  void numbersARowByItsFirstLine() throws IOException {
    List<Row> rows = read("id,name\r\n1,\"a\r\nb\"\r\n\r\n2,c").rows();
    assertEquals(List.of(2L, 5L), rows.stream().map(Row::line).toList());
  }

  @Test
  void marksRowsWithTheWrongNumberOfCells() throws IOException {
    assertEquals("[1, a] malformed [3, c] malformed", read("id,name\n1,a\n2,b,x\n3,c\n4").shown());
  }

  @Test
  void doesNotTakeAStraySeparatorForATrailingOne() throws IOException {
    assertEquals("[1, a] malformed [3, d]", read("id,name,note\n1,a,\n2,b,c,\n3,d,\n").shown());
  }

  @ParameterizedTest
  @ValueSource(strings = {"id,name,\n1,a,\n", "id,name\n1,a,\n", "id,name,\n1,a\n"})
  void allowsATrailingSeparator(String text) throws IOException {
    assertEquals("[1, a]", read(text).shown());
  }

  @Test
  void marksRowsThatAreAllWiderThanTheHeader() throws IOException {
    assertEquals("malformed malformed", read("id,name\nr1,1,a\nr2,2,\n").shown());
  }

  @ParameterizedTest
  @ValueSource(strings = {"2,\"Bo", "2,\"", "\"", "2,\"Bo\n"})
  void marksALastRowThatIsCutOffInsideQuotes(String last) throws IOException {
    assertEquals("[1, a] malformed", read("id,name\n1,a\n" + last).shown());
  }

  @Test
  void refusesQuotesThatHideWhereRowsEnd() {
    assertRefused(Reason.BAD_QUOTES, "line 2", () -> read("id,name\n1,\"a\n2,b\n3,c\n"));
    assertRefused(Reason.BAD_QUOTES, "line 3", () -> read("id,name\n1,a\n2,\"b\n3,\"c\"\n"));
  }

  @Test
  void warnsWhenAMalformedRowSpansLines() throws IOException {
    read("id,name\n1,a\n\"2,b\n3,c\"\n4,d\n").assertWarns("line 3 spans several lines");
  }

  @Test
  void tellsAnEmptyValueFromABlankLineInASingleColumn() throws IOException {
    assertEquals("[1] [null] [2]", read("id\n1\n\"\"\n\n2\n", columns("id")).shown());
  }

  @Test
  void refusesRowsPastTheLimits() {
    String start = "id,name\n" + "1,a\n".repeat(5000);
    assertRefused(
        Reason.LIMIT_EXCEEDED, "line 5002", () -> read(start + "2,\"" + "x".repeat(9_000_000)));
    assertRefused(Reason.LIMIT_EXCEEDED, "characters", () -> read("x".repeat(5_000_000)));
    assertRefused(Reason.LIMIT_EXCEEDED, "20000 cells", () -> read(start + ",".repeat(20_000)));
    assertRefused(
        Reason.LIMIT_EXCEEDED, "20000 cells", () -> read("id,name" + ",x".repeat(20_000)));
  }

  @Test
  void readsRowsAtTheLimits() throws IOException {
    String padding = ",".repeat(19_998);
    String name = "x".repeat(3_900_000);
    assertEquals(
        List.of("1", name),
        read("id,name" + padding + "\n1," + name + padding + "\n").rows().get(0).values());
  }

  @Test
  void dropsTheSpaceAfterADelimiterOnlyWhereTheWholeFileHasIt() throws IOException {
    assertEquals(
        "[1, Ann] [2,  Bob] [3, null]",
        read("id, name\n1, Ann\n2, \" Bob\"\n3, \n").shown());
    assertEquals("[1,  Ann]", read("id,name\n1, Ann\n").shown());
  }

  @Test
  void takesQuotesAfterABackslashWhenToldTo() throws IOException {
    String file = "id,name\n1,\"a \\\"b\\\" \\\\\"\n2,C:\\\n3,\"\\d\"\n";
    ReadSpec spec = new ReadSpec(Reading.ID_AND_NAME.columns(), null, null, true, false, "\\", false);
    assertEquals("[1, a \"b\" \\] [2, C:\\] [3, \\d]", Reading.read(file, spec).shown());
    Reading.assertRefused(Reason.BAD_QUOTES, "csv.escape", () -> Reading.read(file));
  }

  @Test
  void keepsTheBlankLinesOfOneColumnWhenToldTo() throws IOException {
    ReadSpec one = Reading.columns("id");
    Reading.read("id\n4\n\n7\n", one).assertWarns("line 3 is blank");
    ReadSpec keeping = new ReadSpec(one.columns(), null, null, true, false, null, true);
    assertEquals("[4] [null] [7]", Reading.read("id\n4\n\n7\n", keeping).shown());
  }
}
