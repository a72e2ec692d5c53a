package io.fleetgov.core.internal.loop;

import io.fleetgov.core.PlantSpec;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** How near simulated plants truly came to their limits, which no telemetry shows. */
public final class Excursions {
  private final PlantSpec spec;
  private final double[] values;
  private final double[] peaks;
  private long violations;

  public Excursions(PlantSpec spec) {
    this.spec = spec;
    values = new double[spec.constraintCount()];
    peaks = new double[spec.constraintCount()];
    Arrays.fill(peaks, Double.NEGATIVE_INFINITY);
  }

  /** Counts a plant's present sample, under the command that it is about to get. */
  public void add(SimulatedPlant plant, double command) {
    plant.constraints(command, values);
    boolean violated = false;
    for (int i = 0; i < values.length; i++) {
      peaks[i] = Math.max(peaks[i], values[i]);
      violated |= spec.constraints().get(i).isViolatedBy(values[i]);
    }
    violations += violated ? 1 : 0;
  }

  /** A constraint's value at the sample added last. */
  double latest(int constraint) {
    return values[constraint];
  }

  /** Samples at which a constraint was past its tolerance. */
  public long violations() {
    return violations;
  }

  public double peak(int constraint) {
    return peaks[constraint];
  }

  /** Each constraint's highest value, by {@code peak_} and its name. */
  public Map<String, Number> peaks() {
    Map<String, Number> byName = new LinkedHashMap<>();
    for (int i = 0; i < peaks.length; i++) {
      byName.put("peak_" + spec.constraints().get(i).name(), peaks[i]);
    }
    return byName;
  }
}
