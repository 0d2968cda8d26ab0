package dev.stagewatch.reader;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/**
 * What {@code stagewatch init} runs. It takes one request on stdin, and answers in lines of JSON.
 */
public final class Survey {
  record Source(String name, String path) {}

  /** With {@code hints} it asks for the files' headings, and with {@code spec} for their rows. */
  record Request(List<Source> files, Heading.Hints hints, ReadSpec spec) {}

  private final JsonGenerator out;

  private Survey(JsonGenerator out) {
    this.out = out;
  }

  public static void main(String[] args) throws IOException {
    ObjectMapper json = new ObjectMapper().disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE);
    Request request = json.readValue(System.in, Request.class);
    // System.out would hide that nobody is listening any more.
    try (JsonGenerator out = json.createGenerator(new FileOutputStream(FileDescriptor.out))) {
      out.setRootValueSeparator(null);
      new Survey(out).answer(request);
    }
  }

  private void answer(Request request) throws IOException {
    for (Source source : request.files()) {
      try (InputStream content = new FileInputStream(source.path())) {
        if (request.spec() == null) {
          for (Heading heading : Heading.allOf(source.name(), content, request.hints())) {
            print(heading);
          }
        } else {
          printRows(new RowReader(source.name(), content, request.spec()));
        }
      } catch (RefusedFileException e) {
        print(Map.of("refusal", e.getMessage()));
        return;
      } catch (IOException e) {
        print(Map.of("refusal", source.name() + ": cannot be read: " + e.getMessage()));
        return;
      }
    }
  }

  private void printRows(RowReader reader) throws IOException {
    for (Row row = reader.next(); row != null; row = reader.next()) {
      print(row);
    }
    print(Map.of("warnings", reader.findings().warnings()));
  }

  private void print(Object value) throws IOException {
    out.writeObject(value);
    out.writeRaw('\n');
  }
}
