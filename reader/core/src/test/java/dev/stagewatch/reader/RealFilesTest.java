package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.assertRefused;
import static dev.stagewatch.reader.Reading.columns;
import static dev.stagewatch.reader.Reading.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public data sets as they were published. The expected counts come from Python's csv module. */
class RealFilesTest {
  private static final ReadSpec DISKS =
      ReadSpec.of(
          List.of(
              new Column("date", List.of(), true),
              new Column("vault_id", List.of(), true),
              new Column("hours", List.of("s9_power_on_hours", "smart_9_raw"), true)));

  @ParameterizedTest
  @CsvSource({
    "failures_267.csv, 267, 0",
    "first_day_cut_off.csv, 12018, 1",
    "23_days_crlf.csv, 1150, 0",
    "drivestats_failures_2023Q2.csv, 1389, 0",
    "drivestats_failures_2023Q3.csv, 982, 0"
  })
  void readsDisks(String file, int rows, int malformed) throws IOException {
    Reading reading = real("disks/" + file, DISKS);
    assertEquals(rows, reading.rows().size());
    assertEquals(malformed, reading.rows().stream().filter(Row::malformed).count());
    assertEquals(List.of(), reading.findings().warnings());
  }

  @Test
  void refusesDisksFromBeforeVaults() throws IOException {
    byte[] content = bytesOf("disks/drivestats_failures_2023Q1_no_vault.csv");
    assertRefused(Reason.MISSING_COLUMN, "vault_id", () -> read(content, DISKS));
  }

  @ParameterizedTest
  @CsvSource({
    "crime/crimes_1026.csv, premis_desc, STREET, 302",
    "crime/crimes_resaved_1000.csv, premis_desc, STREET, 259",
    "crime/stations.csv, x, -118.289241553, 1",
    "parking/violations_2015.csv, Plate Type, COM, 219",
    "parking/violations_2016.csv, Plate Type, COM, 235"
  })
  void findsKnownValues(String file, String column, String value, int count) throws IOException {
    List<Row> rows = real(file, columns(column)).rows();
    assertEquals(count, rows.stream().filter(row -> value.equals(row.values().get(0))).count());
    assertFalse(rows.stream().anyMatch(Row::malformed));
  }

  private static Reading real(String file, ReadSpec spec) throws IOException {
    return read(bytesOf(file), spec);
  }

  private static byte[] bytesOf(String file) throws IOException {
    String folder = System.getenv("STAGEWATCH_REAL_DATA");
    if (folder == null) {
      System.err.println("Skipped " + file + ": STAGEWATCH_REAL_DATA is not set");
    }
    assumeTrue(folder != null, "STAGEWATCH_REAL_DATA is not set");
    // Maven runs tests in the module's folder; the variable is relative to the checkout.
    return Files.readAllBytes(Path.of("../..").resolve(folder).resolve(file));
  }
}
