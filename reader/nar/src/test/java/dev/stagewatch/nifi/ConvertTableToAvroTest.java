package dev.stagewatch.nifi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.nifi.processor.Relationship;
import org.apache.nifi.util.MockFlowFile;
import org.apache.nifi.util.TestRunner;
import org.apache.nifi.util.TestRunners;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertTableToAvroTest {
  private static final String SPEC =
      """
      {"header": true, "columns": [
        {"name": "id", "from": ["\\u0023{id}"], "required": true},
        {"name": "age", "from": ["age"], "required": false}]}
      """;

  private final TestRunner runner = TestRunners.newTestRunner(ConvertTableToAvro.class);
  @TempDir Path folder;

  @Test
  void writesTheAvroThatPreprocessReads() throws IOException {
    convert("x,#{id},age\n0,007,\n\nx,#{id},age\n0,8");

    assertEquals(
        List.of(
            "{'id': '007', 'age': null, '_file': 'a.csv', '_line': 2, '_fault': null,"
                + " '_delimiter': ','}",
            "{'id': '8', 'age': null, '_file': 'a.csv', '_line': 5, '_fault': 'malformed',"
                + " '_delimiter': ','}"),
        records());
    assertEquals(
        List.of(2L, 1L, 1L, 1L),
        Stream.of("Rows read", "Rows malformed", "Blank lines", "Repeated headers")
            .map(runner::getCounterValue)
            .toList());
  }

  @Test
  void countsEachRowOfALargeFileOnce() throws IOException {
    convert("#{id},age\n" + "1,2\n".repeat(120_001));

    assertEquals(120_001, runner.getCounterValue("Rows read"));
    only(FileProcessor.SUCCESS).assertAttributeEquals(Attributes.RECORD_COUNT, "120001");
  }

  @Test
  void writesAValidFileForAHeaderAloneAndPassesWarningsOn() throws IOException {
    convert("#{id}\n");

    assertEquals(List.of(), records());
    String warning = only(ConvertTableToAvro.WARNING).getAttribute(Attributes.MESSAGE);
    assertTrue(warning.startsWith("a.csv: column age is missing"), warning);
  }

  @Test
  void routesARefusedFileToFailureWithItsReason() throws IOException {
    convert("age\n1\n");

    runner.assertAllFlowFilesTransferred(FileProcessor.FAILURE, 1);
    only(FileProcessor.FAILURE).assertAttributeEquals(Attributes.REASON, "MISSING_COLUMN");
  }

  @Test
  void saysThatTheSourceChangedIfAFileIsGone() {
    convert(folder.resolve("a.csv"));

    MockFlowFile failed = only(FileProcessor.FAILURE);
    failed.assertAttributeEquals(Attributes.REASON, "SOURCE_CHANGED");
    assertTrue(failed.getAttribute(Attributes.MESSAGE).contains("cannot find a.csv"));
  }

  @Test
  void isInvalidWithASettingThatItDoesNotKnow() {
    runner.setProperty(Source.SPEC.descriptor(), "{\"columns\": [], \"quote\": \"'\"}");
    runner.assertNotValid();
  }

  private void convert(String text) throws IOException {
    convert(Files.writeString(folder.resolve("a.csv"), text));
  }

  private void convert(Path path) {
    runner.setProperty(Source.SPEC.descriptor(), SPEC);
    runner.enqueue(
        "", Map.of(Attributes.FILE_NAME, "a.csv", Attributes.SOURCE_PATH, path.toString()));
    runner.run();
  }

  private MockFlowFile only(Relationship relationship) {
    runner.assertTransferCount(relationship, 1);
    return runner.getFlowFilesForRelationship(relationship).get(0);
  }

  private List<String> records() throws IOException {
    InputStream avro = only(FileProcessor.SUCCESS).getContentStream();
    try (DataFileStream<GenericRecord> stream =
        new DataFileStream<>(avro, new GenericDatumReader<>())) {
      List<String> records = new ArrayList<>();
      stream.forEach(record -> records.add(record.toString().replace('"', '\'')));
      return records;
    }
  }
}
