package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.ID_AND_NAME;
import static dev.stagewatch.reader.Reading.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;

class ConversionTest {
  /** Several times what is read ahead. */
  private static final String LARGE =
      "id,name\n" + "1,\"two\nlines\"\n\n2\nid,name\n3,é\n".repeat(20_000);

  @Test
  void givesWhatOneThreadReads() throws IOException {
    Reading expected = Reading.read(LARGE);
    ByteArrayOutputStream avro = new ByteArrayOutputStream();
    AtomicInteger told = new AtomicInteger();

    Conversion done = convert(LARGE, avro, told::addAndGet);

    assertEquals(
        expected.rows().stream().map(row -> row.line() + " " + row.values()).toList(),
        rowsOf(avro));
    assertEquals(60_000, told.get());
    assertEquals(
        List.of(60_000L, 20_000L, 20_000L, 20_000L),
        List.of(
            done.rows(),
            done.malformed(),
            done.findings().blankLines(),
            done.findings().repeatedHeaders()));
  }

  @Test
  void passesOnARefusalFromFarIntoTheFile() {
    assertRefused(
        Reason.BAD_QUOTES,
        "line 120002",
        () -> convert(LARGE + "4,\"open\n5,x\n", OutputStream.nullOutputStream(), rows -> {}));
  }

  @Test
  void stopsReadingWhenItsCallerGivesUp() {
    RuntimeException stop = new IllegalStateException();
    InputStream content = new ByteArrayInputStream(LARGE.getBytes(UTF_8));
    RowReader reader = new RowReader("f.csv", content, ID_AND_NAME);
    IntConsumer giveUp =
        rows -> {
          throw stop;
        };
    OutputStream out = OutputStream.nullOutputStream();

    assertSame(
        stop,
        assertThrows(
            stop.getClass(), () -> Conversion.run(reader, ID_AND_NAME.columns(), out, giveUp)));
    assertTrue(reader.findings().blankLines() < 10_000);
  }

  @Test
  void holdsFewRowsWhenTheyAreLong() throws IOException {
    Row row = new Row("f.csv", 1, List.of("x".repeat(Limits.ROW_CHARACTERS)), false, ",");
    AtomicInteger read = new AtomicInteger();

    try (ReadAhead ahead = new ReadAhead(() -> read.incrementAndGet() < 100 ? row : null)) {
      assertEquals(1, ahead.nextBatch().size());
    }
    assertTrue(read.get() <= 5, read::toString);
  }

  private static Conversion convert(String text, OutputStream out, IntConsumer progress)
      throws IOException {
    InputStream content = new ByteArrayInputStream(text.getBytes(UTF_8));
    try (RowReader reader = new RowReader("f.csv", content, ID_AND_NAME)) {
      return Conversion.run(reader, ID_AND_NAME.columns(), out, progress);
    }
  }

  private static List<String> rowsOf(ByteArrayOutputStream avro) throws IOException {
    try (DataFileStream<GenericRecord> records =
        new DataFileStream<>(
            new ByteArrayInputStream(avro.toByteArray()), new GenericDatumReader<>())) {
      List<String> rows = new ArrayList<>();
      for (GenericRecord each : records) {
        rows.add("%s [%s, %s]".formatted(each.get("_line"), each.get("id"), each.get("name")));
      }
      return rows;
    }
  }
}
