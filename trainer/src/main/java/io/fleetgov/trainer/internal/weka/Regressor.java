package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Approximator;
import weka.classifiers.Classifier;

/** A Weka regression scheme whose fit can be handed over as plain data. */
interface Regressor extends Classifier {
  /** The fit, which gives the same answers as {@link #classifyInstance}. */
  Approximator approximator();
}
