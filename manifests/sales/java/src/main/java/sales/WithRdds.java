package sales;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Each product's total over orders above a quantity. Arguments: input, output, that quantity. */
public final class WithRdds {
  private static final int PRODUCT_ID = 1;
  private static final int QUANTITY = 2;
  private static final int UNIT_PRICE = 3;

  private WithRdds() {}

  public static void main(String[] args) {
    int above = Integer.parseInt(args[2]);
    try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("sales"))) {
      spark
          .textFile(args[0])
          .filter(line -> !line.startsWith("order_id"))
          .map(line -> line.split(","))
          .filter(sale -> Integer.parseInt(sale[QUANTITY]) > above)
          .mapToPair(sale -> new Tuple2<>(sale[PRODUCT_ID], amountOf(sale)))
          .reduceByKey(Double::sum)
          .map(total -> total._1() + "," + Math.round(total._2() * 100))
          .saveAsTextFile(args[1]);
    }
  }

  private static double amountOf(String[] sale) {
    return Integer.parseInt(sale[QUANTITY]) * Double.parseDouble(sale[UNIT_PRICE]);
  }
}
