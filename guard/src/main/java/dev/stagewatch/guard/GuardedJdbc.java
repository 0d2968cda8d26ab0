package dev.stagewatch.guard;

import java.lang.reflect.InvocationTargetException;
import scala.Tuple2;
import scala.collection.Iterator;
import scala.collection.Map;

/** Stores what Spark's JDBC writer is given as Parquet, under jdbc/TABLE in scratch. */
public final class GuardedJdbc {
  private GuardedJdbc() {}

  /**
   * Stands in for JdbcRelationProvider.createRelation. Spark SQL's classes differ between 3.5 and
   * 4, so they are known here by reflection. The writer needs no relation in return.
   */
  public static Object instead(Object context, Object mode, Object options, Object rows)
      throws Throwable {
    // Spark must neither hide the name, nor take it for a glob or a partition.
    StringBuilder name = new StringBuilder();
    for (char letter : tableIn((Map<?, ?>) options).toCharArray()) {
      boolean isPlain =
          Character.isLetterOrDigit(letter) || name.length() > 0 && "._-".indexOf(letter) >= 0;
      name.append(isPlain ? String.valueOf(letter) : String.format("%%%02X", (int) letter));
    }
    String folder = Trial.child(Trial.current().scratch, "jdbc/" + name).toString();
    try {
      Object writer = rows.getClass().getMethod("write").invoke(rows);
      writer.getClass().getMethod("mode", String.class).invoke(writer, mode.toString());
      writer.getClass().getMethod("parquet", String.class).invoke(writer, folder);
    } catch (InvocationTargetException error) {
      throw error.getCause();
    }
    return null;
  }

  private static String tableIn(Map<?, ?> options) {
    for (Iterator<? extends Tuple2<?, ?>> each = options.iterator(); each.hasNext(); ) {
      Tuple2<?, ?> option = each.next();
      if (option._1().toString().equalsIgnoreCase("dbtable")) return option._2().toString().trim();
    }
    throw new IllegalArgumentException("Option 'dbtable' is required to write through JDBC");
  }
}
