package io.fleetgov.core;

import java.util.List;
import java.util.stream.Stream;

/**
 * How far a plant's sensors and equations can be trusted. Noises are standard deviations, in the
 * order and units of the state.
 *
 * @param sensorNoise of a measurement; 0 for a state that is known, such as a controller's own
 * @param processNoise of what one step of the equations gets wrong; above 0
 * @param biasedState the index of the state to whose rate the estimator adds a bias
 * @param biasNoise of the change in that bias over one step, in the state's unit per second
 * @param maxBias the estimator keeps the bias within this of 0
 * @param margins for each constraint, the margin of a model that has none of its own
 */
public record Uncertainty(
    List<Double> sensorNoise,
    List<Double> processNoise,
    int biasedState,
    double biasNoise,
    double maxBias,
    List<Double> margins) {

  public Uncertainty {
    sensorNoise = List.copyOf(sensorNoise);
    processNoise = List.copyOf(processNoise);
    margins = List.copyOf(margins);
    if (processNoise.size() != sensorNoise.size()
        || biasedState < 0
        || biasedState >= sensorNoise.size()) {
      throw new IllegalArgumentException(
          "an uncertainty needs both noises for each state, and the index of one state");
    }
    if (!Stream.concat(sensorNoise.stream(), margins.stream())
            .allMatch(value -> value >= 0 && Double.isFinite(value))
        || !Stream.concat(processNoise.stream(), Stream.of(biasNoise, maxBias))
            .allMatch(value -> value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(
          "an uncertainty's numbers must be finite and above 0, or 0 for a sensor or a margin");
    }
  }
}
