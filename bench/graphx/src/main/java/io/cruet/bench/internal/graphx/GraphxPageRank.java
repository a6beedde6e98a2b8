package io.cruet.bench.internal.graphx;

import java.util.Comparator;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.graphx.GraphLoader;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Runs 20 iterations of GraphX's PageRank on an edge list, and prints the highest-ranked vertex
 * with its share of the total rank.
 */
public final class GraphxPageRank {
  private GraphxPageRank() {}

  /** Takes the file and the number of threads. */
  public static void main(String[] args) {
    SparkConf settings =
        new SparkConf()
            .setAppName("pagerank")
            .setMaster("local[" + args[1] + "]")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1");
    SparkContext spark = new SparkContext(settings);
    StorageLevel memory = StorageLevel.MEMORY_ONLY();
    var graph =
        GraphLoader.edgeListFile(spark, args[0], false, Integer.parseInt(args[1]), memory, memory);
    var ranks = graph.ops().staticPageRank(20, 0.15).vertices().toJavaRDD().collect();
    Tuple2<Object, Object> best =
        ranks.stream().max(Comparator.comparingDouble(rank -> (Double) rank._2())).orElseThrow();
    System.out.println("best " + best._1() + " " + (Double) best._2() / ranks.size());
    spark.stop();
  }
}
