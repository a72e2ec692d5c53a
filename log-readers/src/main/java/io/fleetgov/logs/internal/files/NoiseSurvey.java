package io.fleetgov.logs.internal.files;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Row;
import io.fleetgov.logs.internal.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Measures the noise of a log's sensors, and its rate, on its first rows. The fourth difference of
 * a smooth signal is nearly 0, and that of white noise has {@code sqrt(70)} times its deviation.
 */
final class NoiseSurvey {
  private static final double[] DIFFERENCE = {1, -4, 6, -4, 1};

  /** The lower quartile of a normal variable's size. Unlike a mean, it is blind to transients. */
  private static final double QUARTILE_DEVIATIONS = 0.3186;

  private static final int MOST_DIFFERENCES = 20_000;

  /** With fewer, the plant's stated noise is the better guess. */
  private static final int LEAST_DIFFERENCES = 20;

  private static final int MOST_VEHICLES = 1_000;

  /** A vehicle's latest rows: the readings, and then the time. */
  private static final class Recent {
    final double[][] rows = new double[DIFFERENCE.length][];
    int count;
  }

  private final Sensors stated;
  private final List<Role> roles;
  private final Map<String, Recent> vehicles = new HashMap<>();

  /** For each sensor the sizes of its differences, and then the steps in time. */
  private final double[][] sizes;

  private final List<double[]> sizesBySensor = new ArrayList<>();
  private int count;

  NoiseSurvey(Table table, LogColumns columns) {

    stated = new Sensors(columns.sensors, false);
    roles = columns.sensors.stream().map(columns::roleOf).toList();
    sizes = new double[roles.size() + 1][MOST_DIFFERENCES];
    table.peek(columns.all, this::take);
    // Values that were interpolated have no roughness of their own.
    for (int i = 0; i < roles.size(); i++) {
      double[] own = table.ownValues(table.require(roles.get(i)), MOST_DIFFERENCES).orElse(null);
      sizesBySensor.add(
          own == null
              ? Arrays.copyOf(sizes[i], count)
              : sizesOfDifferences(own, stated.get(i).range()));
    }
  }

  /** With the noise that the user has given, or else that of the log. */
  Sensors sensors(Map<Role, Double> given) {
    return stated.withNoise(i -> given.getOrDefault(roles.get(i), noiseOf(i)));
  }

  /** The median; NaN for a log of a few rows. */
  double stepS() {
    double[] stepsS = Arrays.stream(sizes[roles.size()], 0, count).sorted().toArray();
    return count == 0 ? Double.NaN : stepsS[count / 2];
  }

  /** Zeros are left out, so that a coarse or a slow sensor shows the size of its steps. */
  private double noiseOf(int sensor) {
    if (sizesBySensor.get(sensor).length < LEAST_DIFFERENCES) {
      return stated.get(sensor).noise();
    }
    double[] moved =
        Arrays.stream(sizesBySensor.get(sensor)).filter(size -> size > 0).sorted().toArray();
    return moved.length == 0 ? 0 : moved[moved.length / 4] / (QUARTILE_DEVIATIONS * Math.sqrt(70));
  }

  private boolean take(Row row) {
    if (row.problem() != null
        || (vehicles.size() == MOST_VEHICLES && !vehicles.containsKey(row.vehicleId()))) {
      return true;
    }
    double[] values = new double[roles.size() + 1];
    Arrays.setAll(values, i -> row.value(i < roles.size() ? roles.get(i) : Role.TIME));
    Recent recent = vehicles.computeIfAbsent(row.vehicleId(), id -> new Recent());
    // A stack that is switched off reads nothing.
    if (!stated.areInRange(values)) {
      recent.count = 0;
      return true;
    }
    System.arraycopy(recent.rows, 0, recent.rows, 1, recent.rows.length - 1);
    recent.rows[0] = values;
    if (++recent.count >= DIFFERENCE.length) {
      for (int i = 0; i < roles.size(); i++) {
        sizes[i][count] = sizeOfDifference(recent.rows, i);
      }
      sizes[roles.size()][count++] = values[roles.size()] - recent.rows[1][roles.size()];
    }
    return count < MOST_DIFFERENCES;
  }

  private static double[] sizesOfDifferences(double[] values, Interval range) {
    double[][] rows =
        Arrays.stream(values)
            .filter(range::contains)
            .mapToObj(value -> new double[] {value})
            .toArray(double[][]::new);
    return IntStream.rangeClosed(DIFFERENCE.length, rows.length)
        .mapToDouble(
            end -> sizeOfDifference(Arrays.copyOfRange(rows, end - DIFFERENCE.length, end), 0))
        .toArray();
  }

  /** Counted from the newest value, so that equal values give exactly 0. */
  private static double sizeOfDifference(double[][] rows, int sensor) {
    double sum = 0;
    for (int age = 1; age < DIFFERENCE.length; age++) {
      sum += DIFFERENCE[age] * (rows[age][sensor] - rows[0][sensor]);
    }
    double size = Math.abs(sum);
    // Steps that cancel leave a rounding error.
    return size < 16 * Math.ulp(rows[0][sensor]) ? 0 : size;
  }
}
