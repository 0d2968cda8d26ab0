package dev.stagewatch.nifi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.nifi.util.MockFlowFile;
import org.apache.nifi.util.TestRunner;
import org.apache.nifi.util.TestRunners;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The two WebHDFS processors, against a server that answers as a namenode and a datanode do. */
class WebHdfsTest {
  private static final String PATH = "/in/a+b %20 e\u0301日.csv";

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
  void fetchesAFile() {
    files.put(PATH, "a,b".getBytes(UTF_8));

    run(new FetchWebHdfs())
        .getFlowFilesForRelationship(FileProcessor.SUCCESS)
        .get(0)
        .assertContentEquals("a,b");
  }

  @Test
  void failsAShortWriteWithoutBlamingTheFile() {
    losesBytes = true;

    MockFlowFile failed =
        run(new PutWebHdfs()).getFlowFilesForRelationship(FileProcessor.FAILURE).get(0);

    assertTrue(failed.getAttribute(Attributes.MESSAGE).contains("stored 3 of 4 bytes"));
    failed.assertAttributeNotExists(Attributes.REASON);
  }

  @Test
  void failsAShortRead() {
    files.put(PATH, "a,b".getBytes(UTF_8));
    losesBytes = true;

    MockFlowFile failed =
        run(new FetchWebHdfs()).getFlowFilesForRelationship(FileProcessor.FAILURE).get(0);

    assertTrue(failed.getAttribute(Attributes.MESSAGE).contains("sent 2 of 3 bytes"));
  }

  private TestRunner run(FileProcessor processor) {
    TestRunner runner = TestRunners.newTestRunner(processor);
    runner.setProperty(WebHdfs.ADDRESS, address());
    runner.enqueue(
        "avro",
        Map.of(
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
