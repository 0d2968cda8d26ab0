package sales;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.round;
import static org.apache.spark.sql.functions.sum;

import org.apache.spark.sql.SparkSession;

/** The same lines as {@link WithRdds} writes: a product, and its total in cents. */
public final class WithDataFrames {
  private WithDataFrames() {}

  public static void main(String[] args) {
    SparkSession spark = SparkSession.builder().appName("sales").getOrCreate();
    spark
        .read()
        .option("header", true)
        .schema("order_id long, product_id string, quantity int, unit_price double")
        .csv(args[0])
        .where(col("quantity").gt(Integer.parseInt(args[2])))
        .groupBy("product_id")
        .agg(sum(col("quantity").multiply(col("unit_price"))).as("total"))
        .select(concat_ws(",", col("product_id"), round(col("total").multiply(100)).cast("long")))
        .write()
        .text(args[1]);
    spark.stop();
  }
}
