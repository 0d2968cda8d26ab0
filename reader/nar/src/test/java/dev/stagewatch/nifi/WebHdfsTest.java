package dev.stagewatch.nifi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.GZIPOutputStream;
import org.apache.nifi.util.MockFlowFile;
import org.apache.nifi.util.TestRunner;
import org.apache.nifi.util.TestRunners;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading and writing HDFS, against a server that answers as a namenode and a datanode do. */
class WebHdfsTest {
  private static final String PATH = "/in/a+b %20 e\u0301日.csv";
  private static final String SPEC =
      """
      {"header": true, "columns": [{"name": "a", "from": ["a"], "required": true}]}
      """;

  private final Map<String, byte[]> files = new ConcurrentHashMap<>();
  private HttpServer server;
  private volatile boolean losesBytes;

  @BeforeEach
  void startServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/webhdfs/v1", this::serve);
    server.start();
  }

  @AfterEach
  void stopServer() {
    server.stop(0);
  }

  @Test
  void putsAFileAndPassesOnAnEmptyReceipt() {
    TestRunner runner = run(new PutWebHdfs());

    assertEquals("avro", new String(files.get(PATH), UTF_8));
    runner.getFlowFilesForRelationship(FileProcessor.SUCCESS).get(0).assertContentEquals("");
    assertEquals(7, runner.getCounterValue("Rows written"));
  }

  @Test
  void convertsAFileWhereItLies() {
    files.put(PATH, "a,b\n1,2\n".getBytes(UTF_8));

    TestRunner runner = run(new ConvertTableToAvro());

    runner.assertAllFlowFilesTransferred(FileProcessor.SUCCESS, 1);
    assertEquals(1, runner.getCounterValue("Rows read"));
  }

  @Test
  void failsAShortWriteWithoutBlamingTheFile() {
    losesBytes = true;

    MockFlowFile failed =
        run(new PutWebHdfs()).getFlowFilesForRelationship(FileProcessor.FAILURE).get(0);

    assertTrue(failed.getAttribute(Attributes.MESSAGE).contains("stored 3 of 4 bytes"));
    failed.assertAttributeNotExists(Attributes.REASON);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void failsAShortReadWithoutBlamingTheFile(boolean packed) throws IOException {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    try (OutputStream out = packed ? new GZIPOutputStream(content) : content) {
      out.write(("a,b\n" + "1,2\n".repeat(50_000)).getBytes(UTF_8));
    }
    files.put(PATH, content.toByteArray());
    losesBytes = true;

    MockFlowFile failed =
        run(new ConvertTableToAvro()).getFlowFilesForRelationship(FileProcessor.FAILURE).get(0);

    String shortfall = "sent %d of %d bytes".formatted(content.size() - 1, content.size());
    assertTrue(failed.getAttribute(Attributes.MESSAGE).contains(shortfall));
    failed.assertAttributeNotExists(Attributes.REASON);
  }

  private TestRunner run(FileProcessor processor) {
    TestRunner runner = TestRunners.newTestRunner(processor);
    if (processor instanceof ConvertTableToAvro) {
      runner.setProperty(Source.SPEC.descriptor(), SPEC);
    }
    runner.setProperty(WebHdfs.ADDRESS, address());
    runner.enqueue(
        "avro",
        Map.of(
            Attributes.FILE_NAME,
            "a.csv",
            Attributes.SOURCE_PATH,
            PATH,
            Attributes.TARGET_PATH,
            PATH,
            Attributes.RECORD_COUNT,
            "7"));
    runner.run();
    return runner;
  }

  private String address() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] reply = replyTo(exchange);
      exchange.sendResponseHeaders(200, 0);
      exchange.getResponseBody().write(reply);
    }
  }

  private byte[] replyTo(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath().substring("/webhdfs/v1".length());
    String query = exchange.getRequestURI().getQuery();
    if (query.contains("noredirect=true")) {
      String escapedAsByHadoop = path.replace("%", "%25").replace(" ", "%20");
      return "{\"Location\": \"%s/webhdfs/v1%s?datanode\"}"
          .formatted(address(), escapedAsByHadoop)
          .getBytes(UTF_8);
    }
    if (query.contains("GETFILESTATUS")) {
      return "{\"FileStatus\": {\"length\": %d}}".formatted(files.get(path).length).getBytes(UTF_8);
    }
    if (exchange.getRequestMethod().equals("PUT")) {
      files.put(path, carried(exchange.getRequestBody().readAllBytes()));
      return new byte[0];
    }
    return carried(files.get(path));
  }

  private byte[] carried(byte[] content) {
    return Arrays.copyOf(content, content.length - (losesBytes ? 1 : 0));
  }
}
