package dev.stagewatch.nifi;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.nifi.annotation.behavior.InputRequirement;
import org.apache.nifi.annotation.documentation.CapabilityDescription;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.flowfile.FlowFile;
import org.apache.nifi.processor.ProcessContext;
import org.apache.nifi.processor.ProcessSession;

@CapabilityDescription(
    "Writes a FlowFile's content to the HDFS file named by target.path. What it passes on is an"
        + " empty receipt, so that a queue of finished files takes no disk.")
@InputRequirement(InputRequirement.Requirement.INPUT_REQUIRED)
public final class PutWebHdfs extends FileProcessor {
  @Override
  protected List<PropertyDescriptor> getSupportedPropertyDescriptors() {
    return List.of(WebHdfs.ADDRESS);
  }

  @Override
  FlowFile process(FlowFile file, ProcessContext context, ProcessSession session)
      throws IOException {
    WebHdfs hdfs = new WebHdfs(context);
    String path = file.getAttribute(Attributes.TARGET_PATH);
    try (InputStream content = session.read(file)) {
      hdfs.create(path, content, file.getSize());
    }
    long stored = hdfs.sizeOf(path);
    if (stored != file.getSize()) {
      throw new IOException("HDFS stored %d of %d bytes".formatted(stored, file.getSize()));
    }
    session.getProvenanceReporter().send(file, hdfs.urlOf(path));
    session.adjustCounter("Files written", 1, false);
    session.adjustCounter(
        "Rows written", Long.parseLong(file.getAttribute(Attributes.RECORD_COUNT)), false);
    return session.write(file, out -> {});
  }
}
