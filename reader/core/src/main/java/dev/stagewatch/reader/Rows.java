package dev.stagewatch.reader;

import java.io.IOException;

/** The rows of one text. */
interface Rows {
  Rows NONE = () -> null;

  /** Returns null after the last row. */
  Row next() throws IOException;
}
