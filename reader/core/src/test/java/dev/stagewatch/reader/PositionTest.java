package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.assertRefused;
import static dev.stagewatch.reader.Reading.read;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class PositionTest {
  private static Column at(int position) {
    return new Column("c" + position, List.of(), true, position);
  }

  @Test
  void readsUnnamedAndRepeatedColumns() throws IOException {
    ReadSpec spec = ReadSpec.of(List.of(at(1), new Column("id", List.of(), true), at(4)));

    assertEquals("[0, 7, b]", read(";id;x;x\n0;7;a;b\n", spec).shown());
  }

  @Test
  void picksFromAFileWithoutAHeader() throws IOException {
    ReadSpec spec = new ReadSpec(List.of(at(3), at(1)), null, null, false);

    assertEquals("[c, a]", read("a,b,c\n", spec).shown());
  }

  @Test
  void refusesAPlaceThatTheFileLacks() {
    ReadSpec spec = ReadSpec.of(List.of(new Column("id", List.of(), true), at(3)));

    assertRefused(Reason.MISSING_COLUMN, "position is 3", () -> read("id,x\n1,2\n", spec));
  }
}
