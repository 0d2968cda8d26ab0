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

class HeaderTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"Plate.Type", " plate type ", "PLATE_TYPE", "PlateType", "plate\u00a0type"})
  void ignoresCasePaddingAndGaps(String header) throws IOException {
    assertEquals("[COM]", read("x," + header + "\n1,COM\n", columns("plate_type")).shown());
  }

  @Test
  void keepsGapsBetweenDigits() {
    assertRefused(
        Reason.MISSING_COLUMN, "smart_11", () -> read("smart_11\n1\n", columns("smart_1_1")));
  }

  @Test
  void takesTheFirstNameThatIsPresent() throws IOException {
    ReadSpec spec = ReadSpec.of(List.of(new Column("hours", List.of("a", "b", "c"), true)));
    assertEquals("[2]", read("c,b\n1,2\n", spec).shown());
  }

  @Test
  void namesTheMissingColumnAndTheNearestHeader() {
    assertRefused(
        Reason.MISSING_COLUMN,
        "column name is missing: no header is \"name\"; the nearest is \"Nmae\"",
        () -> read("id,x,Nmae,city\n1,2,3,4\n"));
  }

  @Test
  void blamesTheColumnsAndNotTheQuotesWhenNoneIsFound() {
    assertRefused(Reason.MISSING_COLUMN, "\"ids\"", () -> read("\"ids\";\"b\"\n\"1\";\"2\"\n"));
  }

  @Test
  void readsAMissingOptionalColumnAsNull() throws IOException {
    ReadSpec spec =
        ReadSpec.of(
            List.of(new Column("id", List.of(), true), new Column("age", List.of(), false)));
    Reading reading = read("id,x\n1,2\n", spec);
    assertEquals("[1, null]", reading.shown());
    reading.assertWarns("column age is missing");
  }

  @Test
  void refusesAFileWithNoneOfItsOptionalColumns() {
    ReadSpec spec = ReadSpec.of(List.of(new Column("age", List.of(), false)));
    assertRefused(Reason.MISSING_COLUMN, "csv.header", () -> read("1,2\n3,4\n", spec));
  }

  @Test
  void refusesADuplicateOnlyIfItIsWantedAndAmbiguous() throws IOException {
    assertRefused(Reason.AMBIGUOUS_HEADER, "(column 3)", () -> read("id,name,name\n1,a,b\n"));
    assertEquals("[1, b]", read("id,Name,name\n1,a,b\n").shown());
    assertEquals("[1, a]", read(",x,id,x,,name\n0,0,1,0,0,a\n").shown());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Staff list\n\n",
        "Staff,,\n,,\n",
        "\"Staff\" of 2024\n",
        "# a; b; c; d\n",
        "Name\n",
        "Name,Acme\n"
      })
  void skipsTitles(String title) throws IOException {
    Reading reading = read(title + "id,name,city\n1,Ann,Rome\n");
    assertEquals("[1, Ann]", reading.shown());
    assertEquals(title.lines().count() + 2, reading.rows().get(0).line());
    reading.assertWarns("above the header");
  }

  @Test
  void skipsATitleThatIsTheOnlyColumnsName() throws IOException {
    assertEquals("[5] [6]", read("Sales,\nregion,sales\nn,5\ns,6\n", columns("sales")).shown());
  }

  @Test
  void countsRepeatedHeadersAndBlankLinesApart() throws IOException {
    Reading reading = read("id,name\n1,a\n\n , \nID,Name\n\ufeff\"id\",\"name\"\n2,b\n");
    assertEquals("[1, a] [2, b]", reading.shown());
    assertEquals(2, reading.findings().blankLines());
    assertEquals(2, reading.findings().repeatedHeaders());
  }

  @Test
  void refusesASecondHeaderInAnotherOrder() {
    assertRefused(Reason.AMBIGUOUS_HEADER, "line 3", () -> read("id,name\n1,a\nname,id\nb,2\n"));
  }

  @Test
  void keepsAValueThatEqualsItsHeader() throws IOException {
    assertEquals("[1, name]", read("id,name\n1,name\n").shown());
  }

  @Test
  void readsNoRowsFromAHeaderAloneOrAnEmptyFile() throws IOException {
    assertEquals("", read("id,name").shown());
    read("").assertWarns("is empty");
  }

  @Test
  void takesColumnsInOrderWithoutAHeader() throws IOException {
    ReadSpec spec = new ReadSpec(ID_AND_NAME.columns(), null, null, false);
    assertEquals("[1, a,b] [2, c]", read("1;a,b;x\n2;c;y\n", spec).shown());
    assertRefused(Reason.AMBIGUOUS_DELIMITER, "csv.delimiter", () -> read("1,5;a\n2,5;b\n", spec));
    assertRefused(Reason.MISSING_COLUMN, "column name", () -> read("1\n2\n", spec));
  }

  @Test
  void knowsARepeatedHeaderHoweverItsFirstLettersAreWritten() throws IOException {
    String text = "réf,id\n1,2\nre\u0301f,i_d\nRÉF,ID\nrex,if\n";

    assertEquals(2, Reading.read(text, Reading.columns("id")).findings().repeatedHeaders());
  }
}
