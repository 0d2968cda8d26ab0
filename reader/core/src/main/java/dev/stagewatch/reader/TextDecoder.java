package dev.stagewatch.reader;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Optional;

/**
 * Decodes strictly. With no mark and no setting it reads ASCII until the first other byte, which
 * may come a million lines in, and only then chooses between UTF-8 and Windows-1252.
 */
final class TextDecoder extends Reader {
  /** Thrown only after all text before the fault has been returned. */
  static final class UndecodableException extends IOException {
    private static final long serialVersionUID = 1L;

    UndecodableException(Charset charset) {
      super(
          "the text is not valid %s; set csv.encoding, or save the file as UTF-8"
              .formatted(charset));
    }
  }

  /** Stands for a character that the end of the file cut in two. */
  static final char CUT_CHARACTER = '\ufffd';

  private static final int BUFFER_SIZE = 1 << 16;

  private final InputStream source;
  private final Runnable onGuess;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).flip();
  private final CharBuffer text = CharBuffer.allocate(BUFFER_SIZE).flip();
  private CharsetDecoder decoder;
  private boolean undecided;
  private boolean sourceEnded;
  private boolean endedMidCharacter;

  /**
   * @param encoding a charset's name, or null to detect it
   */
  static TextDecoder of(Unpacker.Part part, String encoding, Findings findings) throws IOException {
    String guess =
        "is not UTF-8, and was read as Windows-1252; set csv.encoding to confirm or correct that";
    return new TextDecoder(
        part.content(), charset(part.name(), encoding), () -> findings.warn(part.name(), guess));
  }

  private static Optional<Charset> charset(String file, String name) throws RefusedFileException {
    try {
      return Optional.ofNullable(name).map(Charset::forName);
    } catch (IllegalArgumentException e) {
      String problem = "csv.encoding %s is unknown; try UTF-8, windows-1252 or UTF-16LE";
      throw new RefusedFileException(
          Reason.BAD_SETTING, file, problem.formatted(Names.quoted(name)));
    }
  }

  /**
   * @param declared the user's setting, which only a byte-order mark overrules
   * @param onGuess called if the text is taken for Windows-1252, which no evidence can prove
   */
  private TextDecoder(InputStream source, Optional<Charset> declared, Runnable onGuess)
      throws IOException {
    this.source = source;
    this.onGuess = onGuess;
    fill();
    Optional<Charset> known =
        Encodings.byMark(bytes).or(() -> declared).or(() -> Encodings.byZeroBytes(bytes));
    undecided = known.isEmpty();
    decoder = known.orElse(US_ASCII).newDecoder();
  }

  boolean endedMidCharacter() {
    return endedMidCharacter;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (!text.hasRemaining() && !decodeMore()) {
      return -1;
    }
    int count = Math.min(length, text.remaining());
    text.get(buffer, offset, count);
    return count;
  }

  private boolean decodeMore() throws IOException {
    text.clear();
    try {
      while (text.position() == 0 && (bytes.hasRemaining() || !sourceEnded)) {
        fill();
        CoderResult result = decoder.decode(bytes, text, false);
        if (text.position() == 0 && bytes.hasRemaining()) {
          passObstacle(result);
        }
      }
    } finally {
      text.flip();
    }
    return text.hasRemaining();
  }

  private void passObstacle(CoderResult result) throws UndecodableException {
    if (undecided) {
      undecided = false;
      decoder = Encodings.byHighBytes(bytes).newDecoder();
      if (decoder.charset().equals(Encodings.WINDOWS_1252)) {
        onGuess.run();
      }
    } else if (result.isError()) {
      throw new UndecodableException(decoder.charset());
    } else if (sourceEnded) {
      endedMidCharacter = true;
      bytes.position(bytes.limit());
      text.put(CUT_CHARACTER);
    }
  }

  private void fill() throws IOException {
    if (sourceEnded) {
      return;
    }
    bytes.compact();
    int read = source.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
    sourceEnded = read < bytes.remaining();
    bytes.position(bytes.position() + read).flip();
  }

  /** The stream may hold further parts, and is closed by its owner. */
  @Override
  public void close() {}
}
