package dev.stagewatch.nifi;

import dev.stagewatch.reader.ReadSpec;
import dev.stagewatch.reader.RowReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.flowfile.FlowFile;
import org.apache.nifi.processor.ProcessContext;

/** The file that a FlowFile names. It is read where it lies, and never copied to NiFi's disk. */
final class Source {
  static final JsonProperty<ReadSpec> SPEC =
      JsonProperty.of(
          "Read Spec",
          "JSON: {columns: [{name, from, required, position}], header, delimiter, encoding, text}.",
          ReadSpec.class);

  private static final PropertyDescriptor ADDRESS =
      new PropertyDescriptor.Builder()
          .fromPropertyDescriptor(WebHdfs.ADDRESS)
          .description("The namenode's HTTP address. Without it, source.path is a local file.")
          .required(false)
          .build();

  static final List<PropertyDescriptor> PROPERTIES = List.of(SPEC.descriptor(), ADDRESS);

  private final String name;
  private final String path;
  private final ReadSpec spec;
  private final WebHdfs hdfs;

  Source(FlowFile file, ProcessContext context) {
    this.name = file.getAttribute(Attributes.FILE_NAME);
    this.path = file.getAttribute(Attributes.SOURCE_PATH);
    this.spec = SPEC.valueIn(context);
    this.hdfs = context.getProperty(ADDRESS).isSet() ? new WebHdfs(context) : null;
  }

  ReadSpec spec() {
    return spec;
  }

  String uri() {
    return hdfs == null ? Path.of(path).toUri().toString() : hdfs.urlOf(path);
  }

  RowReader open() throws IOException {
    InputStream content = hdfs == null ? Files.newInputStream(Path.of(path)) : hdfs.open(path);
    return new RowReader(name, content, spec);
  }
}
