package dev.stagewatch.spark;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.stagewatch.reader.Conversion;
import dev.stagewatch.reader.Findings;
import dev.stagewatch.reader.ReadSpec;
import dev.stagewatch.reader.RefusedFileException;
import dev.stagewatch.reader.RowReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/**
 * One dataset's files, read by Spark's tasks instead of NiFi. The runner calls this through Py4J,
 * and gets JSON back. A refusal is a value, since Spark would try a task that throws again.
 */
public final class Ingest {
  record Converted(long read, long blankLines, long repeatedHeaders, List<String> warnings) {}

  record Refused(RefusedFileException.Reason reason, String message) {
    Refused(RefusedFileException refusal) {
      this(refusal.reason(), refusal.getMessage());
    }
  }

  private static final ObjectMapper JSON = new ObjectMapper();

  private final JavaSparkContext spark;
  private final String specJson;
  private final List<SourceFile> files;

  public Ingest(JavaSparkContext spark, String specJson, String folder) throws IOException {
    this(spark, specJson, SourceFile.under(new Path(folder), spark.hadoopConfiguration()));
  }

  /** Reads exactly these files, each given by its name and its place. */
  public Ingest(JavaSparkContext spark, String specJson, Map<String, String> places) {
    this(spark, specJson, SourceFile.at(places));
  }

  private Ingest(JavaSparkContext spark, String specJson, List<SourceFile> files) {
    this.spark = spark;
    this.specJson = specJson;
    this.files = files;
  }

  /** Reads each file as far as its first row. Returns the first refusal, if there is one. */
  public List<String> checkOpenings() throws IOException {
    ReadSpec spec = JSON.readValue(specJson, ReadSpec.class);
    for (SourceFile file : files) {
      try (RowReader reader = file.open(spec, spark.hadoopConfiguration())) {
        reader.next();
      } catch (RefusedFileException refusal) {
        return new ArrayList<>(List.of(JSON.writeValueAsString(new Refused(refusal))));
      }
    }
    return new ArrayList<>();
  }

  /** Writes an Avro file into the folder for each source file, and returns what came of each. */
  public List<String> convert(String folder) {
    // The task must not refer to this object, which holds the driver's context.
    List<SourceFile> sources = files;
    String spec = specJson;
    SerializableConfiguration conf = new SerializableConfiguration(spark.hadoopConfiguration());
    List<Integer> numbers = IntStream.range(0, sources.size()).boxed().toList();
    return new ArrayList<>(
        spark
            .parallelize(numbers, Math.max(1, numbers.size()))
            .map(number -> convert(sources.get(number), spec, part(folder, number), conf.value()))
            .collect());
  }

  private static Path part(String folder, int number) {
    return new Path(folder, String.format(Locale.ROOT, "part-%05d.avro", number));
  }

  private static String convert(SourceFile file, String specJson, Path target, Configuration conf)
      throws IOException {
    ReadSpec spec = JSON.readValue(specJson, ReadSpec.class);
    try (RowReader reader = file.open(spec, conf);
        OutputStream out = target.getFileSystem(conf).create(target, true)) {
      Conversion done = Conversion.run(reader, spec.columns(), out, rows -> {});
      Findings found = done.findings();
      return JSON.writeValueAsString(
          new Converted(
              done.rows(), found.blankLines(), found.repeatedHeaders(), found.warnings()));
    } catch (RefusedFileException refusal) {
      return JSON.writeValueAsString(new Refused(refusal));
    }
  }
}
