package io.fleetgov.core;

/**
 * A governor's answers, column by column, at the indices of the samples. The columns are the
 * batch's own arrays, and the next decision overwrites them.
 */
public final class DecisionBatch {
  private final double[] nominal;
  private final double[] proposal;
  private final double[] command;
  private final Status[] status;
  private final int[] predictions;
  private final double[][] proposalPeaks;

  public DecisionBatch(PlantSpec plant, int capacity) {
    nominal = new double[capacity];
    proposal = new double[capacity];
    command = new double[capacity];
    status = new Status[capacity];
    predictions = new int[capacity];
    proposalPeaks = new double[plant.constraintCount()][capacity];
  }

  public int capacity() {
    return command.length;
  }

  /** The network's answer, saturated between previous command and demand; else the previous. */
  public double[] nominal() {
    return nominal;
  }

  /** The MNN-RG's answer. For a governor without that stage, the command. */
  public double[] proposal() {
    return proposal;
  }

  /** What to apply. */
  public double[] command() {
    return command;
  }

  public Status[] status() {
    return status;
  }

  /** How many predictions each decision calls for. Most of them end early. */
  public int[] predictions() {
    return predictions;
  }

  /**
   * A constraint's highest value over the horizon with the proposal held. A value above 0 is exact,
   * and any other is an upper bound, since a prediction ends once the rest cannot violate. It is
   * NaN where no guard predicted the proposal, and infinite where the prediction diverged. The
   * bounded governor reports only what its shorter prediction has shown.
   */
  public double[] proposalPeak(int constraint) {
    return proposalPeaks[constraint];
  }
}
