package io.fleetgov.trainer.internal.weka;

/** One row to learn from. The array is shared, not copied: a training set holds thousands. */
@SuppressWarnings("ArrayRecordComponent")
public record Example(double[] features, double target) {}
