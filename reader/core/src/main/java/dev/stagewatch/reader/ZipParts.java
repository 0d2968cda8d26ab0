package dev.stagewatch.reader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The tables in a zip archive, in the order in which they are stored. */
final class ZipParts implements Closeable {
  private static final Pattern CLUTTER = Pattern.compile("(^|/)(__MACOSX/|\\.[^./])|/$");
  private static final Pattern TABLE =
      Pattern.compile("(?i)(^|/)(?!readme|licen[cs]e)([^/]*\\.(csv|tsv|psv|tab|txt|dat)|[^/.]+)$");
  private static final Pattern WORKBOOK = Pattern.compile("^(xl/workbook\\.|content\\.xml$)");
  private static final String CLOSING_RECORD = "PK\u0005\u0006";
  private static final int ENTRY_COUNT_OFFSET = 10;
  private static final int MANY_ENTRIES = 0xffff;

  private final String name;
  private final Findings findings;
  private final PackedInput packed;
  private final ZipInputStream zip;
  private final InputStream content;
  private long entries;
  private boolean foundTable;

  ZipParts(String name, InputStream archive, Findings findings) {
    this.name = name;
    this.findings = findings;
    this.packed = new PackedInput(archive);
    // Only for names that are not marked as UTF-8. Any bytes are valid in it.
    this.zip = new ZipInputStream(packed, ISO_8859_1);
    this.content = new UnpackedInput(name, packed, zip);
  }

  /** Returns null after the last table, and must not be called again. */
  Unpacker.Part next() throws IOException {
    for (ZipEntry entry = nextEntry(); entry != null; entry = nextEntry()) {
      String path = entry.getName();
      if (WORKBOOK.matcher(path).find()) {
        throw new RefusedFileException(Reason.NOT_TEXT, name, "is a spreadsheet; save it as CSV");
      }
      if (CLUTTER.matcher(path).find()) {
        continue;
      }
      if (TABLE.matcher(path).find()) {
        foundTable = true;
        return new Unpacker.Part(name + "/" + path, content);
      }
      findings.warn(name, "skipped " + path + ", which is not named like a table");
    }
    checkWhole();
    return null;
  }

  private ZipEntry nextEntry() throws IOException {
    // A skipped entry counts towards the limit on unpacking too.
    content.transferTo(OutputStream.nullOutputStream());
    ZipEntry entry = UnpackedInput.guarded(name, packed, zip::getNextEntry);
    entries += entry == null ? 0 : 1;
    return entry;
  }

  /** ZipInputStream ends quietly when the archive is cut off or damaged between two entries. */
  private void checkWhole() throws IOException {
    packed.transferTo(OutputStream.nullOutputStream());
    String tail = new String(packed.tail(), ISO_8859_1);
    int record = tail.lastIndexOf(CLOSING_RECORD);
    int at = record + ENTRY_COUNT_OFFSET;
    if (record < 0 || at + 2 > tail.length()) {
      throw UnpackedInput.damaged(name, "its list of files is missing");
    }
    int listed = tail.charAt(at) | tail.charAt(at + 1) << 8;
    if (listed != MANY_ENTRIES && listed != entries) {
      throw UnpackedInput.damaged(name, "found " + entries + " of its " + listed + " files");
    }
    if (!foundTable) {
      throw new RefusedFileException(Reason.NOT_TEXT, name, "the archive holds no CSV file");
    }
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
