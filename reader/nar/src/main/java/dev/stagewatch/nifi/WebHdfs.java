package dev.stagewatch.nifi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.util.regex.Pattern;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.processor.ProcessContext;
import org.apache.nifi.processor.util.StandardValidators;

/** Streams files to and from HDFS over its REST API, which needs none of Hadoop's jars. */
final class WebHdfs {
  static final PropertyDescriptor ADDRESS =
      new PropertyDescriptor.Builder()
          .name("WebHDFS Address")
          .description("The namenode's HTTP address, such as http://namenode:9870.")
          .required(true)
          .addValidator(StandardValidators.URL_VALIDATOR)
          .build();

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern NON_ASCII = Pattern.compile("\\P{ASCII}+");
  private static final int CONNECT_LIMIT_MS = 10_000;
  private static final int SILENCE_LIMIT_MS = 120_000;
  private static final int MAX_DETAIL_BYTES = 1000;

  private final String address;

  WebHdfs(ProcessContext context) {
    this.address = context.getProperty(ADDRESS).getValue();
  }

  String urlOf(String path) {
    return address
        + "/webhdfs/v1"
        + URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  long sizeOf(String path) throws IOException {
    try (InputStream reply = answer(connect("GET", request(path, "GETFILESTATUS")))) {
      return JSON.readTree(reply).requiredAt("/FileStatus/length").asLong();
    }
  }

  InputStream open(String path) throws IOException {
    long size = sizeOf(path);
    return new WholeInput(answer(connect("GET", datanodeFor("GET", request(path, "OPEN")))), size);
  }

  void create(String path, InputStream content, long size) throws IOException {
    HttpURLConnection upload =
        connect("PUT", datanodeFor("PUT", request(path, "CREATE&overwrite=true")));
    upload.setRequestProperty("Content-Type", "application/octet-stream");
    upload.setDoOutput(true);
    upload.setFixedLengthStreamingMode(size);
    try (OutputStream out = upload.getOutputStream()) {
      content.transferTo(out);
    }
    answer(upload).close();
  }

  private String request(String path, String operation) {
    return urlOf(path) + "?user.name=stagewatch&op=" + operation;
  }

  private static String datanodeFor(String method, String request) throws IOException {
    try (InputStream reply = answer(connect(method, request + "&noredirect=true"))) {
      // The namenode leaves non-ASCII letters unescaped, which the datanode would then misread.
      return escapeNonAscii(JSON.readTree(reply).required("Location").asText());
    }
  }

  /** URI.toASCIIString would also normalize the name, and so ask for another file. */
  private static String escapeNonAscii(String url) {
    return NON_ASCII.matcher(url).replaceAll(match -> URLEncoder.encode(match.group(), UTF_8));
  }

  /** HttpURLConnection, because the newer HttpClient has no limit on silence within a body. */
  private static HttpURLConnection connect(String method, String url) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
    connection.setRequestMethod(method);
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(CONNECT_LIMIT_MS);
    connection.setReadTimeout(SILENCE_LIMIT_MS);
    return connection;
  }

  private static InputStream answer(HttpURLConnection connection) throws IOException {
    int status = connection.getResponseCode();
    if (status < HttpURLConnection.HTTP_MULT_CHOICE) {
      return connection.getInputStream();
    }
    try (InputStream error = connection.getErrorStream()) {
      String detail = error == null ? "" : new String(error.readNBytes(MAX_DETAIL_BYTES), UTF_8);
      throw new IOException(
          "HDFS answered %d to %s %s: %s"
              .formatted(status, connection.getRequestMethod(), connection.getURL(), detail));
    }
  }
}
