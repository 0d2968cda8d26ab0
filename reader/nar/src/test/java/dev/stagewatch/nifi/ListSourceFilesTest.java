package dev.stagewatch.nifi;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.apache.nifi.util.TestRunner;
import org.apache.nifi.util.TestRunners;
import org.junit.jupiter.api.Test;

class ListSourceFilesTest {
  @Test
  void emitsEachFileOnceHoweverOftenItRuns() {
    TestRunner runner = TestRunners.newTestRunner(ListSourceFiles.class);
    runner.setProperty(
        ListSourceFiles.FILES.descriptor(),
        """
        [{"name": "a", "path": "/in/a", "target": "/out/0"},
         {"name": "b", "path": "/in/b", "target": "/out/1"}]
        """);

    runner.run(3);

    assertEquals(
        List.of("/in/a", "/in/b"),
        runner.getFlowFilesForRelationship(FileProcessor.SUCCESS).stream()
            .map(file -> file.getAttribute(Attributes.SOURCE_PATH))
            .toList());
  }
}
