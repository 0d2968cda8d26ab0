package dev.stagewatch.nifi;

import dev.stagewatch.reader.RowReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.nifi.annotation.behavior.InputRequirement;
import org.apache.nifi.annotation.documentation.CapabilityDescription;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.flowfile.FlowFile;
import org.apache.nifi.processor.ProcessContext;
import org.apache.nifi.processor.ProcessSession;

@CapabilityDescription(
    "Reads the file named by source.path as far as its first row, where it lies, so that a missing"
        + " column is found before anything is copied. With no WebHDFS address, it is a local file.")
@InputRequirement(InputRequirement.Requirement.INPUT_REQUIRED)
public final class CheckTableHeader extends FileProcessor {
  private static final PropertyDescriptor ADDRESS =
      new PropertyDescriptor.Builder()
          .fromPropertyDescriptor(WebHdfs.ADDRESS)
          .required(false)
          .build();

  @Override
  protected List<PropertyDescriptor> getSupportedPropertyDescriptors() {
    return List.of(ConvertTableToAvro.SPEC.descriptor(), ADDRESS);
  }

  @Override
  FlowFile process(FlowFile file, ProcessContext context, ProcessSession session)
      throws IOException {
    String name = file.getAttribute(Attributes.FILE_NAME);
    String path = file.getAttribute(Attributes.SOURCE_PATH);
    InputStream content =
        context.getProperty(ADDRESS).isSet()
            ? new WebHdfs(context).open(path)
            : Files.newInputStream(Path.of(path));
    try (RowReader reader =
        new RowReader(name, content, ConvertTableToAvro.SPEC.valueIn(context))) {
      reader.next();
    }
    return file;
  }
}
