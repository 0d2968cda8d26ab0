package dev.stagewatch.nifi;

import dev.stagewatch.reader.RowReader;
import java.io.IOException;
import java.util.List;
import org.apache.nifi.annotation.behavior.InputRequirement;
import org.apache.nifi.annotation.documentation.CapabilityDescription;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.flowfile.FlowFile;
import org.apache.nifi.processor.ProcessContext;
import org.apache.nifi.processor.ProcessSession;

@CapabilityDescription(
    "Reads the file named by source.path as far as its first row, so that a missing column is"
        + " found before any file is converted.")
@InputRequirement(InputRequirement.Requirement.INPUT_REQUIRED)
public final class CheckTableHeader extends FileProcessor {
  @Override
  protected List<PropertyDescriptor> getSupportedPropertyDescriptors() {
    return Source.PROPERTIES;
  }

  @Override
  FlowFile process(FlowFile file, ProcessContext context, ProcessSession session)
      throws IOException {
    try (RowReader reader = new Source(file, context).open()) {
      reader.next();
    }
    return file;
  }
}
