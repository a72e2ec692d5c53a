package io.fleetgov.example.internal;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.DifferentiatedPlant;
import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.StateVariable;
import io.fleetgov.core.Uncertainty;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.RealFieldElement;

/**
 * One joint of a robot arm that lifts a load against gravity. The command is the angle from hanging
 * straight down, in radians. A sudden one would overload the motor, or drop the load too fast.
 */
public final class RobotArm extends DifferentiatedPlant {
  private static final double INERTIA_KG_M2 = 2;
  private static final double WEIGHT_NM = 20;
  private static final double MOTOR_LAG_S = 0.04;
  private static final double STIFFNESS_NM_RAD = 60;
  private static final double DAMPING_NM_S_RAD = 18;
  private static final double MAX_TORQUE_NM = 24;
  private static final double MAX_LOWERING_RAD_S = 1;

  public RobotArm() {
    super(
        new PlantSpec(
            "robot-arm",
            // Change this with the equations or the limits, so that old models and data are
            // refused.
            "1",
            List.of(
                new StateVariable("angle_rad", new Interval(-0.5, 2)),
                new StateVariable("speed_rad_s", new Interval(-6, 6)),
                new StateVariable("torque_nm", new Interval(-90, 90))),
            List.of(
                new Constraint("overload_nm", 1, 1e-4, 0, 0.5),
                new Constraint("drop_rad_s", 0.1, 1e-5, 0, 0.05)),
            new Interval(0, 1.5),
            new Interval(-0.2, 1.7),
            0.02,
            75,
            "rad"));
  }

  @Override
  public <T extends RealFieldElement<T>> List<T> rates(List<T> state, T command) {
    T angle = state.get(0);
    T speed = state.get(1);
    T torque = state.get(2);
    // The controller: wanted = weight sin(command) + stiffness (command - angle) - damping speed
    T wanted =
        command
            .sin()
            .multiply(WEIGHT_NM)
            .add(command.subtract(angle).multiply(STIFFNESS_NM_RAD))
            .subtract(speed.multiply(DAMPING_NM_S_RAD));
    return List.of(
        speed,
        torque.subtract(angle.sin().multiply(WEIGHT_NM)).divide(INERTIA_KG_M2),
        wanted.subtract(torque).divide(MOTOR_LAG_S));
  }

  @Override
  public <T extends RealFieldElement<T>> List<T> constraints(List<T> state, T command) {
    return List.of(
        state.get(2).subtract(MAX_TORQUE_NM), state.get(1).negate().subtract(MAX_LOWERING_RAD_S));
  }

  /** The bias is on the speed's rate, where a load of another weight would show. */
  @Override
  public Optional<Uncertainty> uncertainty() {
    return Optional.of(
        new Uncertainty(
            List.of(0.002, 0.02, 0.3), List.of(1e-4, 2e-3, 0.05), 1, 0.01, 3, List.of(0.5, 0.05)));
  }
}
