package dev.stagewatch.reader;

/** Far above real files. They bound the memory and time that any file can take. */
final class Limits {
  static final int ROW_CHARACTERS = 4_000_000;
  static final int COLUMNS = 20_000;
  static final int LINES_ABOVE_HEADER = 100;

  /** An archive may unpack to this many bytes whatever its own size... */
  static final long FREELY_UNPACKED_BYTES = 256L << 20;

  /** ...and beyond that, to this many times its size. */
  static final int UNPACKING_RATIO = 200;

  private Limits() {}
}
