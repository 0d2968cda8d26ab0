package dev.stagewatch.reader;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntConsumer;
import org.apache.avro.file.DataFileWriter;

/** What came of turning one file into Avro. */
public record Conversion(long rows, long malformed, Findings findings) {
  /**
   * Uses two cores: a second thread reads and splits, while the caller's encodes and compresses.
   *
   * @param progress told of each further number of rows, on the caller's thread; it may throw to
   *     stop the work
   */
  public static Conversion run(
      RowReader reader, List<Column> columns, OutputStream out, IntConsumer progress)
      throws IOException {
    long rows = 0;
    long malformed = 0;
    try (ReadAhead ahead = new ReadAhead(reader::next);
        DataFileWriter<Row> writer = AvroRows.open(columns, out)) {
      for (List<Row> batch = ahead.nextBatch(); !batch.isEmpty(); batch = ahead.nextBatch()) {
        for (Row row : batch) {
          writer.append(row);
          malformed += row.malformed() ? 1 : 0;
        }
        rows += batch.size();
        progress.accept(batch.size());
      }
    }
    return new Conversion(rows, malformed, reader.findings());
  }
}
