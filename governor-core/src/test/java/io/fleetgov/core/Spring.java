package io.fleetgov.core;

import java.util.List;
import org.apache.commons.math3.RealFieldElement;

/**
 * A damped mass on a spring, with limits on its place and speed. It is linear unless it hardens.
 */
public final class Spring extends DifferentiatedPlant {
  static final double STIFFNESS = 25;

  private final double damping;
  private final double hardening;

  public Spring(double damping, double hardening, double stepS) {
    super(
        new PlantSpec(
            "spring",
            "1",
            List.of(
                new StateVariable("place_m", new Interval(-3, 3)),
                new StateVariable("speed_m_s", new Interval(-9, 9))),
            List.of(
                new Constraint("reach_m", 0.02, 1e-9, 0, 0.01),
                new Constraint("retreat_m_s", 0.02, 1e-9, 0, 0.01)),
            new Interval(-1, 1.2),
            new Interval(-2, 2),
            stepS,
            150,
            "m"));
    this.damping = damping;
    this.hardening = hardening;
  }

  @Override
  public <T extends RealFieldElement<T>> List<T> rates(List<T> state, T command) {
    T place = state.get(0);
    T speed = state.get(1);
    return List.of(
        speed,
        command
            .subtract(place)
            .multiply(STIFFNESS)
            .subtract(speed.multiply(damping))
            .subtract(place.pow(3).multiply(hardening)));
  }

  /** {@code place <= 1.1} and {@code speed + 0.1 command >= -1.5}. */
  @Override
  public <T extends RealFieldElement<T>> List<T> constraints(List<T> state, T command) {
    return List.of(
        state.get(0).subtract(1.1), state.get(1).add(command.multiply(0.1)).negate().subtract(1.5));
  }
}
