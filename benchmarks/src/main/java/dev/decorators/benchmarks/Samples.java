package dev.decorators.benchmarks;

import java.util.Locale;
import org.openjdk.jmh.util.ListStatistics;

/** Measurements of one quantity, shown as their mean and its 95% confidence interval. */
final class Samples {

    private final ListStatistics values = new ListStatistics();

    void add(double value) {
        values.addValue(value);
    }

    double mean() {
        return values.getMean();
    }

    /** The ratio of the means, with the two relative errors added in quadrature. */
    String over(Samples other) {
        double ratio = mean() / other.mean();
        double error = ratio * Math.hypot(error() / mean(), other.error() / other.mean());
        return String.format(Locale.ROOT, ratio < 3 ? "%.2f ± %.2f" : "%.1f ± %.1f", ratio, error);
    }

    private double error() {
        return values.getMeanErrorAt(0.95);
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                mean() < 3 ? "%.2f ± %.2f" : mean() < 100 ? "%.1f ± %.1f" : "%,.0f ± %,.0f",
                mean(),
                error());
    }
}
