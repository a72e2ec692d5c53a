package io.fleetgov.core.internal.loop;

import io.fleetgov.core.Plant;
import org.jspecify.annotations.Nullable;

/** Other equations for a plant than those that its governor predicts by. */
public interface Simulator {
  /** The simulated plant, at rest under a command. */
  Motion start(Plant plant, double command);

  /** The plant whose parameters it has, and by which its sensors read. */
  default Plant truth(Plant governed) {
    return governed;
  }

  /** One with parameters of its own. With no {@code equations}, it has that plant's. */
  static Simulator of(Plant truth, @Nullable Simulator equations) {
    return new Simulator() {
      @Override
      public Motion start(Plant governed, double command) {
        return equations == null
            ? new ExactMotion(truth, command)
            : equations.start(truth, command);
      }

      @Override
      public Plant truth(Plant governed) {
        return truth;
      }
    };
  }
}
