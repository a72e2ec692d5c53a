package io.fleetgov.trainer.internal.weka;

import io.fleetgov.core.Network;
import weka.classifiers.Classifier;

/** A Weka regression scheme whose fit can be handed over as a plain network. */
interface NetworkLearner extends Classifier {
  /** The fitted network, which gives the same answers as {@link #classifyInstance}. */
  Network network();
}
