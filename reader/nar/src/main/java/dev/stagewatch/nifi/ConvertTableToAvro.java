package dev.stagewatch.nifi;

import dev.stagewatch.reader.Conversion;
import dev.stagewatch.reader.RowReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.nifi.annotation.behavior.InputRequirement;
import org.apache.nifi.annotation.documentation.CapabilityDescription;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.flowfile.FlowFile;
import org.apache.nifi.processor.ProcessContext;
import org.apache.nifi.processor.ProcessSession;
import org.apache.nifi.processor.Relationship;
import org.apache.nifi.processor.exception.ProcessException;

@CapabilityDescription(
    "Reads the CSV file named by source.path by Stagewatch's rules, and makes its declared columns"
        + " the FlowFile's content, as Avro.")
@InputRequirement(InputRequirement.Requirement.INPUT_REQUIRED)
public final class ConvertTableToAvro extends FileProcessor {
  static final Relationship WARNING =
      new Relationship.Builder()
          .name("warning")
          .description(
              "An empty FlowFile for each warning, in the attribute " + Attributes.MESSAGE + ".")
          .build();

  @Override
  protected List<PropertyDescriptor> getSupportedPropertyDescriptors() {
    return Source.PROPERTIES;
  }

  @Override
  public Set<Relationship> getRelationships() {
    return Set.of(SUCCESS, FAILURE, WARNING);
  }

  @Override
  FlowFile process(FlowFile file, ProcessContext context, ProcessSession session) {
    Source source = new Source(file, context);
    AtomicReference<Conversion> result = new AtomicReference<>();
    // Given a callback, NiFi leaves the FlowFile as it was if writing fails.
    FlowFile avro = session.write(file, out -> result.set(convert(source, out, session)));
    Conversion conversion = result.get();
    session.getProvenanceReporter().fetch(avro, source.uri());
    session.adjustCounter("Rows malformed", conversion.malformed(), false);
    session.adjustCounter("Blank lines", conversion.findings().blankLines(), false);
    session.adjustCounter("Repeated headers", conversion.findings().repeatedHeaders(), false);
    for (String warning : conversion.findings().warnings()) {
      session.transfer(
          session.putAttribute(session.create(avro), Attributes.MESSAGE, warning), WARNING);
    }
    return session.putAllAttributes(
        avro,
        Map.of(
            Attributes.RECORD_COUNT,
            Long.toString(conversion.rows()),
            "mime.type",
            "application/avro-binary"));
  }

  private Conversion convert(Source source, OutputStream out, ProcessSession session)
      throws IOException {
    try (RowReader reader = source.open()) {
      return Conversion.run(reader, source.spec().columns(), out, rows -> advance(rows, session));
    }
  }

  private void advance(int rows, ProcessSession session) {
    // At once and not on commit, so that a large file shows progress.
    session.adjustCounter("Rows read", rows, true);
    if (!isScheduled()) {
      throw new ProcessException("the flow was stopped");
    }
  }
}
