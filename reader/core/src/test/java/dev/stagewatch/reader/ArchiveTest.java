package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.ID_AND_NAME;
import static dev.stagewatch.reader.Reading.assertRefused;
import static dev.stagewatch.reader.Reading.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveTest {
  private static final byte[] TABLE = "id,name\n1,a\n".getBytes(UTF_8);

  @Test
  void readsEveryMemberOfAGzipFile() throws IOException {
    InputStream members =
        new SequenceInputStream(
            new ByteArrayInputStream(Packing.gzip(TABLE)),
            new ByteArrayInputStream(Packing.gzip("2,b\n".getBytes(UTF_8))));
    assertEquals("[1, a] [2, b]", read(members, ID_AND_NAME).shown());
  }

  @Test
  void readsEachTableOfAZipAndSaysWhatItSkipped() throws IOException {
    byte[] zip =
        Packing.zip(TABLE, "q/1.csv", "__MACOSX/q/._1.csv", "q/.DS_Store", "README.txt", "q/2.CSV");
    Reading reading = read(zip, ID_AND_NAME);
    assertEquals(
        List.of("f.csv/q/1.csv", "f.csv/q/2.CSV"), reading.rows().stream().map(Row::file).toList());
    assertEquals(1, reading.findings().warnings().size());
    reading.assertWarns("skipped README.txt");
  }

  @Test
  void takesAnEntrysNameAsALabelAndNeverAsAPath(@TempDir Path folder) throws IOException {
    Path existing = Files.writeString(folder.resolve("existing.csv"), "id,name\n9,z\n");
    String upwards = "../".repeat(Path.of("").toAbsolutePath().getNameCount() + 8);
    List<String> names =
        List.of(
            existing.toString(),
            folder.resolve("absolute.csv").toString(),
            upwards + folder.resolve("relative.csv"),
            "q/../../inner.csv",
            "..\\..\\backslashes.csv",
            "C:\\drive.csv",
            "${java.home}#{key}$(id)%s{0}.csv");
    Reading reading = read(Packing.zip(TABLE, names.toArray(String[]::new)), ID_AND_NAME);

    assertEquals(
        names.stream().map(name -> "f.csv/" + name).toList(),
        reading.rows().stream().map(Row::file).toList());
    assertEquals("[1, a] ".repeat(names.size()).strip(), reading.shown());
    assertEquals("id,name\n9,z\n", Files.readString(existing));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(existing), files.toList());
    }
  }

  @Test
  void quotesASkippedEntrysNameAsItIs() throws IOException {
    String name = "../${java.home}%n%s{0}.png";
    read(Packing.zip(TABLE, "1.csv", name), ID_AND_NAME).assertWarns("skipped " + name);
  }

  @Test
  void refusesAnArchiveThatIsCutOffAnywhere() throws IOException {
    for (byte[] whole : List.of(Packing.gzip(TABLE), Packing.zip(TABLE, "1.csv", "2.csv"))) {
      // A zip's last ten bytes say nothing about its content.
      int needed = whole[0] == 'P' ? whole.length - 10 : whole.length;
      for (int length = 4; length < needed; length++) {
        byte[] cut = Arrays.copyOf(whole, length);
        assertRefused(Reason.BAD_ARCHIVE, "cut off", () -> read(cut, ID_AND_NAME));
      }
    }
  }

  @Test
  void refusesAGzipFileThatIsCutOffInALaterMembersHeader() throws IOException {
    byte[] member = Packing.gzip(TABLE);
    byte[] cut = Arrays.copyOf(member, member.length + 5);
    System.arraycopy(member, 0, cut, member.length, 5);
    assertRefused(Reason.BAD_ARCHIVE, "cut off", () -> read(cut, ID_AND_NAME));
  }

  @Test
  void doesNotBlameTheArchiveForAFailingSource() throws IOException {
    IOException failure = new IOException("disk");
    InputStream failing =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw failure;
          }
        };
    byte[] noise =
        new Random(1)
            .ints(2000)
            .mapToObj(id -> id + ",a\n")
            .collect(Collectors.joining("", "id,name\n", ""))
            .getBytes(UTF_8);
    InputStream source =
        new SequenceInputStream(new ByteArrayInputStream(Packing.gzip(noise)), failing);
    assertSame(failure, assertThrows(IOException.class, () -> read(source, ID_AND_NAME)));
  }

  @Test
  void refusesAnArchiveThatGrowsWithoutBound() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.putNextEntry(new ZipEntry("zeros.bin"));
      for (int megabytes = 0; megabytes < 260; megabytes++) {
        out.write(new byte[1 << 20]);
      }
    }
    assertRefused(Reason.LIMIT_EXCEEDED, "200 times", () -> read(bytes.toByteArray(), ID_AND_NAME));
  }

  @Test
  void saysWhatAFileIsIfItIsNotText() {
    assertRefused(
        Reason.NOT_TEXT,
        "spreadsheet",
        () -> read(Packing.zip(TABLE, "[Content_Types].xml", "xl/workbook.xml"), ID_AND_NAME));
    assertRefused(Reason.NOT_TEXT, "Parquet", () -> read("PAR1\u0015\u0004"));
    assertRefused(
        Reason.NOT_TEXT, "gzip", () -> read(Packing.gzip(Packing.gzip(TABLE)), ID_AND_NAME));
    assertRefused(Reason.NOT_TEXT, "no CSV", () -> read(Packing.zip(TABLE, "a.png"), ID_AND_NAME));
  }
}
