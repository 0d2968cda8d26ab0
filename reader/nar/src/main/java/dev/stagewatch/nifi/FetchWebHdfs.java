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

@CapabilityDescription("Replaces a FlowFile's content with the HDFS file named by source.path.")
@InputRequirement(InputRequirement.Requirement.INPUT_REQUIRED)
public final class FetchWebHdfs extends FileProcessor {
  @Override
  protected List<PropertyDescriptor> getSupportedPropertyDescriptors() {
    return List.of(WebHdfs.ADDRESS);
  }

  @Override
  FlowFile process(FlowFile file, ProcessContext context, ProcessSession session)
      throws IOException {
    WebHdfs hdfs = new WebHdfs(context);
    String path = file.getAttribute(Attributes.SOURCE_PATH);
    long size = hdfs.sizeOf(path);
    FlowFile fetched;
    try (InputStream content = hdfs.open(path)) {
      fetched = session.importFrom(content, file);
    }
    if (fetched.getSize() != size) {
      throw new IOException("HDFS sent %d of %d bytes".formatted(fetched.getSize(), size));
    }
    session.getProvenanceReporter().fetch(fetched, hdfs.urlOf(path));
    return fetched;
  }
}
