package dev.stagewatch.reader;

import static dev.stagewatch.reader.Reading.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.stagewatch.reader.Heading.Hints;
import dev.stagewatch.reader.RefusedFileException.Reason;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class HeadingTest {
  private static final Hints NONE = new Hints(null, null, null, null);
  private static final int SEEDS = Integer.getInteger("roundTrips", 500);

  @Test
  void findsTheDelimiter() throws IOException {
    assertEquals("; 1 [a, b]", shown("a;b\n1,5;2,5\n3,5;4,5\n"));
    assertEquals("; 1 [name, price, EUR]", shown("name;price, EUR\nx;1,5\n"));
    assertEquals(", 1 [id, tags]", shown("id,tags\n1,a|b|c\n2,d|e|f\n"));
    assertEquals("\t 1 [id, note]", shown("id\tnote\n1\ta, b\n2\tc, d\n"));
    assertEquals("~ 2 [a, b]", shown("sep=~\na~b\n1~2\n"));
    assertRefused(Reason.AMBIGUOUS_DELIMITER, "';' or '|'", () -> shown("a;b|c\n1;2|3\n"));
  }

  @Test
  void skipsTitles() throws IOException {
    String table = "id,name,qty\n1,Ann,5\n2,Bo,7\n";
    assertEquals(", 3 [id, name, qty]", shown("Orders\n\n" + table));
    assertEquals(", 3 [id, name, qty]", shown("Orders,,\n,,\n" + table));
    assertEquals(", 3 [id, name, qty]", shown("Orders\nExported,2024-05-01\n" + table));
    assertEquals(", 2 [id, name, qty]", shown("Exported,2024-05-01,10:20\n" + table));
    assertEquals(", 2 [id, name, qty]", shown("North, south, east, west\n" + table));
    assertEquals(", 2 [id, name, qty]", shown("\"Best\" orders\n" + table));
    assertEquals(", 3 [id, qty]", shown("Orders, by day\n\nid,qty\n1,5\n2,7\n"));
    assertEquals(", 2 [name, city]", shown("People\nname,city\nAnn,Oslo\nBo,Rome\n"));
  }

  @Test
  void takesNoHeaderForATitle() throws IOException {
    assertEquals(", 1 [, age]", shown(",age\nAnn,unknown\nBo,7\nCy,8\n"));
    assertEquals(", 1 [time, speed]", shown("time,speed\ns,m/s\n1,5\n2,7\n"));
    assertEquals(", 1 [id, name, , , ]", shown("id,name,,,\n1,Ann,2,3,4\n2,Bo,5,6,7\n"));
    assertEquals(", 1 [a, b, c]", shown("a,b,c\nx,y\nz,w\nu,v,t\n"));
    assertEquals(", 1 [land, 2019, 2020]", shown("land,2019,2020\nPeru,1.5,2\nChad,3,4\n"));
    assertEquals(", 1 [, 0, 1]", shown(",0,1\n0,0.5,0.7\n1,0.1,0.2\n"));
    assertEquals(", 1 [a, b]", shown("a,b\n"));
  }

  @Test
  void noticesThatThereIsNoHeader() throws IOException {
    assertEquals(", no header, 3 cells", shown("1,Ann,2024-05-01\n2,Bo,2024-05-02\n"));
    assertEquals("; no header, 2 cells pinned", shown("1,5;2,5\n3,5;4,5\n"));
    assertEquals(", no header, 2 cells", shown("2019,2020\n2001,2005\n2003,2004\n"));
    assertEquals(", no header, 2 cells", shown("Ann,Oslo\nBo,Oslo\nCy,Rome\nDi,Oslo\n"));
    assertEquals(", no header, 2 cells", shown("1,Ann\n1,Ann\n"));
    assertEquals(", no header, 1 cells", shown("5\n6\n7\n"));
  }

  @Test
  void keepsASingleColumnWhole() throws IOException {
    assertEquals(", 1 [name]", shown("name\nAnn\nBo\n"));
    assertEquals("; 1 [price] pinned", shown("price\n1,5\n2,5\n3,5\n"));
    assertEquals("; 1 [name] pinned", shown("name\nLee, Ann\nKim, Bo\n"));
    assertEquals("; 1 [note] pinned", shown("note\nfine\nlate,wet\ngood\nfine\n"));
  }

  @Test
  void followsTheUser() throws IOException {
    String text = "7,9\n1,2\n3,4\n";
    assertEquals(", 1 [7, 9]", shown(text, new Hints(null, null, null, 1L)));
    assertEquals(", 2 [1, 2]", shown(text, new Hints(null, null, null, 2L)));
    assertEquals(", no header, 2 cells", shown("a,b\n1,2\n", new Hints(null, null, false, null)));
    assertEquals("^ 1 [a, b] pinned", shown("a^b\n1^2\n", new Hints("^", null, null, null)));
    assertRefused(Reason.BAD_SETTING, "line 9", () -> shown(text, new Hints(null, null, null, 9L)));
  }

  @Test
  void hasOneForEachTableOfAnArchive() throws IOException {
    byte[] zip = Packing.zip("a;b\n1;2\n".getBytes(UTF_8), "x.csv", "y.csv");
    List<String> files = headings(zip, NONE).stream().map(Heading::file).toList();
    assertEquals(List.of("f.csv/x.csv", "f.csv/y.csv"), files);
    assertEquals("", shown("\n \n"));
  }

  @Test
  void findsTheHeaderOfATableInAnyForm() throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomFile file = new RandomFile(seed);
      // This title splits in two, and nothing tells it from the header of two columns of text.
      if (file.titled && (file.names.size() == 2 || file.expected.isEmpty())) {
        continue;
      }
      Supplier<String> label = ("seed " + seed + ": " + file)::toString;
      Heading heading = assertDoesNotThrow(() -> headings(file.content, NONE), label).get(0);
      assertEquals(
          file.names.stream().map(Names::key).toList(),
          heading.keys().stream().filter(key -> !key.isEmpty()).toList(),
          label);
    }
  }

  private static List<Heading> headings(byte[] content, Hints hints) throws IOException {
    return Heading.allOf("f.csv", new ByteArrayInputStream(content), hints);
  }

  private static String shown(String text) throws IOException {
    return shown(text, NONE);
  }

  /** The delimiter, the header's line and its names. */
  private static String shown(String text, Hints hints) throws IOException {
    return headings(text.getBytes(UTF_8), hints).stream()
        .map(
            heading ->
                heading.delimiter()
                    + (heading.header()
                        ? " %d %s".formatted(heading.line(), heading.names())
                        : " no header, %d cells".formatted(heading.names().size()))
                    + (heading.needsDelimiter() ? " pinned" : ""))
        .collect(Collectors.joining());
  }
}
