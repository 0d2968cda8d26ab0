package dev.stagewatch.reader;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.Optional;

/** Tells an encoding from bytes. */
final class Encodings {
  static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /** UTF-32LE's mark starts with UTF-16LE's, so it comes first. */
  private static final List<Charset> MARKED =
      List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private static final int UTF_16_EVIDENCE_BYTES = 1024;

  private Encodings() {}

  /** Consumes the byte-order mark, if there is one. */
  static Optional<Charset> byMark(ByteBuffer start) {
    for (Charset charset : MARKED) {
      ByteBuffer mark = charset.encode("\ufeff");
      if (start.remaining() >= mark.limit() && start.slice(0, mark.limit()).equals(mark)) {
        start.position(mark.limit());
        return Optional.of(charset);
      }
    }
    return Optional.empty();
  }

  /** In UTF-16, every other byte of a separator, a digit or a Latin letter is zero. */
  static Optional<Charset> byZeroBytes(ByteBuffer start) {
    int length = Math.min(start.limit(), UTF_16_EVIDENCE_BYTES);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += start.get(i) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) <= length / 8) {
      return Optional.empty();
    }
    return Optional.of(zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE);
  }

  /**
   * Chooses by the bytes from the first that is not ASCII. Windows-1252 text is seldom valid UTF-8
   * by chance, so it is chosen only when most of the evidence is against UTF-8.
   */
  static Charset byHighBytes(ByteBuffer evidence) {
    CharsetDecoder decoder = UTF_8.newDecoder().onMalformedInput(CodingErrorAction.REPLACE);
    CharBuffer text = CharBuffer.allocate(evidence.remaining());
    decoder.decode(evidence.duplicate(), text, false);
    String decoded = text.flip().toString();
    long invalid = decoded.chars().filter(c -> c == '\ufffd').count();
    long valid = decoded.chars().filter(c -> c >= 0x80).count() - invalid;
    boolean allValid =
        !UTF_8.newDecoder().decode(evidence.duplicate(), text.clear(), false).isError();
    return (allValid && !decoded.isEmpty()) || valid * 10 > invalid ? UTF_8 : WINDOWS_1252;
  }
}
