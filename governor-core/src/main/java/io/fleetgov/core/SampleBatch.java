package io.fleetgov.core;

import java.util.Objects;

/**
 * Samples to decide, column by column. They are independent, so they may come from one vehicle or
 * from many. The columns are the batch's own arrays: fill them, set the size, and reuse the batch.
 */
public final class SampleBatch {
  private final double[][] states;
  private final double[] previous;
  private final double[] demand;
  private int size;

  /** A batch whose size starts at its capacity. */
  public SampleBatch(PlantSpec plant, int capacity) {
    states = new double[plant.stateCount()][capacity];
    previous = new double[capacity];
    demand = new double[capacity];
    size = capacity;
  }

  public int capacity() {
    return demand.length;
  }

  public int size() {
    return size;
  }

  public void setSize(int size) {
    this.size = Objects.checkIndex(size, capacity() + 1);
  }

  /** The column of one state variable. */
  public double[] state(int variable) {
    return states[variable];
  }

  /** The column of previous commands, {@code v_prev}. */
  public double[] previous() {
    return previous;
  }

  /** The column of demands, {@code r}. */
  public double[] demand() {
    return demand;
  }

  /** Fills one sample. */
  public void set(int sample, double[] state, double previousCommand, double demandedCommand) {
    for (int variable = 0; variable < states.length; variable++) {
      states[variable][sample] = state[variable];
    }
    previous[sample] = previousCommand;
    demand[sample] = demandedCommand;
  }

  /** Copies one sample's state out, or as much of it as fits. */
  public void copyState(int sample, double[] state) {
    for (int variable = 0; variable < Math.min(states.length, state.length); variable++) {
      state[variable] = states[variable][sample];
    }
  }
}
