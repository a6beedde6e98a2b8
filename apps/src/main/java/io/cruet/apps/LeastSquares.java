package io.cruet.apps;

import java.util.Arrays;

/** Scratch space for one ridge regression, solved by Cholesky's method on the normal equations. */
final class LeastSquares {
  private final double[][] matrix;
  private final double[] right;

  LeastSquares(int unknowns) {
    this.matrix = new double[unknowns][unknowns];
    this.right = new double[unknowns];
  }

  /** Adds an observation. Its first feature is taken to be 1, whatever the array holds. */
  void add(double[] features, double target) {
    for (int i = 0; i < right.length; i++) {
      double feature = i == 0 ? 1 : features[i];
      right[i] += feature * target;
      matrix[i][0] += feature;
      for (int j = 1; j <= i; j++) {
        matrix[i][j] += feature * features[j];
      }
    }
  }

  /**
   * Returns the solution, and resets for the next regression. {@code firstPenalty} regularizes the
   * first unknown, and {@code penalty} the others.
   */
  double[] solve(double firstPenalty, double penalty) {
    int size = right.length;
    double[] x = new double[size];
    for (int i = 0; i < size; i++) {
      matrix[i][i] += i == 0 ? firstPenalty : penalty;
      for (int j = 0; j <= i; j++) {
        double rest = matrix[i][j] - dot(matrix[i], matrix[j], j);
        matrix[i][j] = i == j ? Math.sqrt(rest) : rest / matrix[j][j];
      }
      x[i] = (right[i] - dot(matrix[i], x, i)) / matrix[i][i];
    }
    for (int i = size - 1; i >= 0; i--) {
      x[i] /= matrix[i][i];
      for (int j = 0; j < i; j++) {
        x[j] -= matrix[i][j] * x[i];
      }
      Arrays.fill(matrix[i], 0);
      right[i] = 0;
    }
    return x;
  }

  private static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
