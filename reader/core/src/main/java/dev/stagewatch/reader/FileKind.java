package dev.stagewatch.reader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.List;

/** What a file holds, by its first bytes. Names lie: a download is often unpacked on the way. */
enum FileKind {
  GZIP("a gzip file", "\u001f\u008b"),
  ZIP("a zip archive", "PK\u0003\u0004", "PK\u0005\u0006"),
  EXCEL("an Excel workbook", "\u00d0\u00cf\u0011\u00e0"),
  PARQUET("a Parquet file", "PAR1\u0015"),
  AVRO("an Avro file", "Obj\u0001"),
  PDF("a PDF document", "%PDF-"),
  BZIP2("a bzip2 file", "BZh91AY"),
  XZ("an xz file", "\u00fd7zXZ"),
  ZSTANDARD("a Zstandard file", "(\u00b5/\u00fd"),
  SEVEN_ZIP("a 7z archive", "7z\u00bc\u00af"),
  TAR("a tar archive"),
  ENCRYPTED("encrypted data"),
  TEXT("text");

  private static final int TAR_MARK_OFFSET = 257;
  private static final int IV_BYTES = 16;
  private static final int HEAD_BYTES = 512;

  final String description;
  private final List<String> marks;

  FileKind(String description, String... marks) {
    this.description = description;
    this.marks = List.of(marks);
  }

  /** Leaves the stream where it was. */
  static FileKind of(BufferedInputStream content) throws IOException {
    content.mark(HEAD_BYTES);
    String head = new String(content.readNBytes(HEAD_BYTES), ISO_8859_1);
    content.reset();
    // First, since a random IV may start like anything.
    if (head.startsWith("NiFiIV", IV_BYTES)) {
      return ENCRYPTED;
    }
    for (FileKind kind : values()) {
      if (kind.marks.stream().anyMatch(head::startsWith)) {
        return kind;
      }
    }
    return head.startsWith("\0ustar", TAR_MARK_OFFSET - 1) ? TAR : TEXT;
  }
}
