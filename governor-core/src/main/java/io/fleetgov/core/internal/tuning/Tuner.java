package io.fleetgov.core.internal.tuning;

import io.fleetgov.core.Model;
import java.util.Optional;

/** Bounds the remainder of a model's linearisation, by driving some profiles. */
public interface Tuner {
  /** Returns the model with tuned bounds, or nothing if none are found that keep it safe. */
  Optional<Model> tune(Model model);

  /** Whether the model's own bounds keep the MNN-RG safe on the profiles. */
  boolean holds(Model model);
}
