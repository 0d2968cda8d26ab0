package dev.stagewatch.nifi;

import dev.stagewatch.reader.AvroRows;
import dev.stagewatch.reader.Findings;
import dev.stagewatch.reader.ReadSpec;
import dev.stagewatch.reader.Row;
import dev.stagewatch.reader.RowReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.file.DataFileWriter;
import org.apache.nifi.annotation.behavior.InputRequirement;
import org.apache.nifi.annotation.documentation.CapabilityDescription;
import org.apache.nifi.components.PropertyDescriptor;
import org.apache.nifi.flowfile.FlowFile;
import org.apache.nifi.processor.ProcessContext;
import org.apache.nifi.processor.ProcessSession;
import org.apache.nifi.processor.Relationship;
import org.apache.nifi.processor.exception.ProcessException;

@CapabilityDescription(
    "Reads a CSV file by Stagewatch's rules, and keeps the declared columns as Avro.")
@InputRequirement(InputRequirement.Requirement.INPUT_REQUIRED)
public final class ConvertTableToAvro extends FileProcessor {
  static final JsonProperty<ReadSpec> SPEC =
      JsonProperty.of(
          "Read Spec",
          "JSON: {columns: [{name, from, required, position}], header, delimiter, encoding, text}.",
          ReadSpec.class);

  static final Relationship WARNING =
      new Relationship.Builder()
          .name("warning")
          .description(
              "An empty FlowFile for each warning, in the attribute " + Attributes.MESSAGE + ".")
          .build();

  private static final int ROWS_PER_UPDATE = 50_000;

  @Override
  protected List<PropertyDescriptor> getSupportedPropertyDescriptors() {
    return List.of(SPEC.descriptor());
  }

  @Override
  public Set<Relationship> getRelationships() {
    return Set.of(SUCCESS, FAILURE, WARNING);
  }

  @Override
  FlowFile process(FlowFile file, ProcessContext context, ProcessSession session) {
    Conversion conversion =
        new Conversion(file.getAttribute(Attributes.FILE_NAME), SPEC.valueIn(context), session);
    FlowFile avro = session.write(file, conversion::run);
    session.adjustCounter("Rows malformed", conversion.malformed, false);
    session.adjustCounter("Blank lines", conversion.findings.blankLines(), false);
    session.adjustCounter("Repeated headers", conversion.findings.repeatedHeaders(), false);
    for (String warning : conversion.findings.warnings()) {
      session.transfer(
          session.putAttribute(session.create(avro), Attributes.MESSAGE, warning), WARNING);
    }
    return session.putAllAttributes(
        avro,
        Map.of(
            Attributes.RECORD_COUNT,
            Long.toString(conversion.rows),
            "mime.type",
            "application/avro-binary"));
  }

  private final class Conversion {
    private final String name;
    private final ReadSpec spec;
    private final ProcessSession session;
    private Findings findings;
    private long rows;
    private long malformed;

    Conversion(String name, ReadSpec spec, ProcessSession session) {
      this.name = name;
      this.spec = spec;
      this.session = session;
    }

    void run(InputStream in, OutputStream out) throws IOException {
      try (RowReader reader = new RowReader(name, in, spec);
          DataFileWriter<Row> writer = AvroRows.open(spec.columns(), out)) {
        for (Row row = reader.next(); row != null; row = reader.next()) {
          writer.append(row);
          malformed += row.malformed() ? 1 : 0;
          if (++rows % ROWS_PER_UPDATE == 0) {
            countRows(ROWS_PER_UPDATE);
            stopIfAsked();
          }
        }
        countRows(rows % ROWS_PER_UPDATE);
        findings = reader.findings();
      }
    }

    /** At once and not on commit, so that a large file shows progress. */
    private void countRows(long count) {
      session.adjustCounter("Rows read", count, true);
    }

    private void stopIfAsked() {
      if (!isScheduled()) {
        throw new ProcessException("the flow was stopped");
      }
    }
  }
}
