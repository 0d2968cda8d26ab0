package dev.stagewatch.nifi;

/** The FlowFile attributes that the processors and the ingest stage share. */
final class Attributes {
  /** The file's name relative to its source, for rows and messages. */
  static final String FILE_NAME = "filename";

  /** Where the file is, on the mount or in HDFS. */
  static final String SOURCE_PATH = "source.path";

  /** Where its Avro goes in HDFS. */
  static final String TARGET_PATH = "target.path";

  static final String RECORD_COUNT = "record.count";

  /** Present only if the file itself is at fault. */
  static final String REASON = "problem.reason";

  static final String MESSAGE = "problem.message";

  private Attributes() {}
}
