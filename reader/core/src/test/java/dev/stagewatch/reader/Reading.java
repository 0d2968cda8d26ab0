package dev.stagewatch.reader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** A whole file, read. */
record Reading(List<Row> rows, Findings findings) {
  static final ReadSpec ID_AND_NAME = columns("id", "name");

  static ReadSpec columns(String... names) {
    return ReadSpec.of(Stream.of(names).map(name -> new Column(name, List.of(), true)).toList());
  }

  static Reading read(String text) throws IOException {
    return read(text, ID_AND_NAME);
  }

  static Reading read(String text, ReadSpec spec) throws IOException {
    return read(text.getBytes(UTF_8), spec);
  }

  static Reading read(byte[] content, ReadSpec spec) throws IOException {
    return read(new ByteArrayInputStream(content), spec);
  }

  static Reading read(InputStream content, ReadSpec spec) throws IOException {
    try (RowReader reader = new RowReader("f.csv", content, spec)) {
      List<Row> rows = new ArrayList<>();
      for (Row row = reader.next(); row != null; row = reader.next()) {
        rows.add(row);
      }
      return new Reading(rows, reader.findings());
    }
  }

  /** Such as "[1, Ann] malformed [2, null]". */
  String shown() {
    return rows.stream()
        .map(row -> row.malformed() ? "malformed" : row.values().toString())
        .collect(Collectors.joining(" "));
  }

  void assertWarns(String part) {
    List<String> warnings = findings.warnings();
    assertTrue(warnings.stream().anyMatch(each -> each.contains(part)), warnings::toString);
  }

  static void assertRefused(Reason reason, String part, Executable reading) {
    RefusedFileException refusal = assertThrows(RefusedFileException.class, reading);
    assertEquals(reason, refusal.reason(), refusal::getMessage);
    assertTrue(refusal.getMessage().startsWith("f.csv"), refusal::getMessage);
    assertTrue(refusal.getMessage().contains(part), refusal::getMessage);
  }
}
