package dev.stagewatch.nifi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.nifi.util.TestRunner;
import org.apache.nifi.util.TestRunners;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTableHeaderTest {
  private final TestRunner runner = TestRunners.newTestRunner(CheckTableHeader.class);

  @TempDir Path folder;

  @Test
  void passesASoundHeaderWithoutReadingToTheEnd() throws IOException {
    check("id\n" + "1\n".repeat(100_000) + "\"never\nclosed\n");

    runner.assertAllFlowFilesTransferred(FileProcessor.SUCCESS, 1);
  }

  @Test
  void refusesAFileWithoutARequiredColumn() throws IOException {
    check("idd\n1\n");

    runner.assertAllFlowFilesTransferred(FileProcessor.FAILURE, 1);
    runner
        .getFlowFilesForRelationship(FileProcessor.FAILURE)
        .getFirst()
        .assertAttributeEquals(Attributes.REASON, "MISSING_COLUMN");
  }

  private void check(String content) throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), content);
    runner.setProperty(
        Source.SPEC.descriptor(),
        "{\"header\": true, \"columns\": [{\"name\": \"id\", \"from\": [], \"required\": true}]}");
    runner.enqueue(
        "", Map.of(Attributes.FILE_NAME, "a.csv", Attributes.SOURCE_PATH, file.toString()));
    runner.run();
  }
}
