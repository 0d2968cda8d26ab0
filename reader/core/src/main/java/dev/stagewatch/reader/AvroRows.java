package dev.stagewatch.reader;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.Deflater;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/** Rows as the Avro that preprocess reads: each column as text, then what is known of the row. */
final class AvroRows implements DatumWriter<Row> {
  private static final int NULL_BRANCH = 0;
  private static final int STRING_BRANCH = 1;

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Encoder buffered = EncoderFactory.get().binaryEncoder(bytes, null);

  private AvroRows() {}

  static DataFileWriter<Row> open(List<Column> columns, OutputStream out) throws IOException {
    return new DataFileWriter<>(new AvroRows())
        .setCodec(CodecFactory.deflateCodec(Deflater.BEST_SPEED))
        .create(schemaOf(columns), out);
  }

  private static Schema schemaOf(List<Column> columns) {
    SchemaBuilder.FieldAssembler<Schema> fields =
        SchemaBuilder.record("Row").namespace("dev.stagewatch").fields();
    columns.forEach(column -> fields.optionalString(column.name()));
    return fields
        .requiredString("_file")
        .requiredLong("_line")
        .optionalString("_fault")
        .optionalString("_delimiter")
        .endRecord();
  }

  @Override
  public void setSchema(Schema schema) {
    // A row's values are already in the schema's order.
  }

  /** In one piece, since the file's own encoder takes a lock for each byte of a number. */
  @Override
  public void write(Row row, Encoder out) throws IOException {
    bytes.reset();
    encode(row, buffered);
    buffered.flush();
    out.writeFixed(bytes.toByteArray());
  }

  private static void encode(Row row, Encoder out) throws IOException {
    for (String value : row.values()) {
      writeOptional(value, out);
    }
    out.writeString(row.file());
    out.writeLong(row.line());
    writeOptional(row.malformed() ? "malformed" : null, out);
    writeOptional(row.delimiter(), out);
  }

  private static void writeOptional(String value, Encoder out) throws IOException {
    out.writeIndex(value == null ? NULL_BRANCH : STRING_BRANCH);
    if (value != null) {
      out.writeString(value);
    }
  }
}
