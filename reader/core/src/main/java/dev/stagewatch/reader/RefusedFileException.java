package dev.stagewatch.reader;

import java.io.IOException;

/** The file cannot be read without guessing. Reading it again would give the same result. */
public final class RefusedFileException extends IOException {
  private static final long serialVersionUID = 1L;

  public enum Reason {
    MISSING_COLUMN,
    AMBIGUOUS_HEADER,
    AMBIGUOUS_DELIMITER,
    BAD_QUOTES,
    BAD_ENCODING,
    BAD_ARCHIVE,
    BAD_SETTING,
    NOT_TEXT,
    LIMIT_EXCEEDED
  }

  private final Reason reason;

  RefusedFileException(Reason reason, String file, String problem) {
    super(file + ": " + problem);
    this.reason = reason;
  }

  RefusedFileException(Reason reason, String file, long line, String problem) {
    this(reason, file + ", line " + line, problem);
  }

  public Reason reason() {
    return reason;
  }
}
