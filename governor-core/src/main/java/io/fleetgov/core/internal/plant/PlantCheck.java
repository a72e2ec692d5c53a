package io.fleetgov.core.internal.plant;

import io.fleetgov.core.Constraint;
import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.StateVariable;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.robust.RobustPlant;
import io.fleetgov.core.internal.supervision.ViolationCheck;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;

/** Refuses a plant that cannot be governed, with the reason. */
public final class PlantCheck {
  public static final int MAX_HORIZON_STEPS = 20_000;

  /**
   * Of eigenvalue times step. Runge-Kutta diverges from about 2.8, and transients need some room.
   */
  private static final double MAX_STIFFNESS = 2.5;

  private static final int POINTS = 9;

  /** Names become columns of CSV files, and keys of JSON documents. */
  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,63}");

  private static final Set<String> RESERVED_NAMES =
      Set.of(
          "vehicle_id",
          "time_s",
          "previous_a",
          "demand_a",
          "command_a",
          RobustPlant.BIAS,
          "none",
          "unknown");

  private PlantCheck() {}

  /** Throws {@link IllegalArgumentException} for the first fault found. */
  public static void requireGovernable(Plant plant) {
    requireWellFormed(plant);
    ViolationCheck.rankingOf(plant);
    Interval window = plant.spec().window();
    double[] commands =
        IntStream.range(0, POINTS).mapToDouble(i -> window.at(i / (POINTS - 1.0))).toArray();
    requireSteadyMargins(plant);
    double fastest =
        Arrays.stream(commands).map(command -> fastestMode(plant, command)).max().orElseThrow();
    require(
        fastest * plant.spec().stepS() <= MAX_STIFFNESS,
        "it is too stiff for its step of %s s: its fastest mode is %.4g /s, which needs a step of at most %.2g s",
        plant.spec().stepS(),
        fastest,
        0.95 * MAX_STIFFNESS / fastest);
  }

  private static void requireWellFormed(Plant plant) {
    PlantSpec spec = plant.spec();
    require(
        !spec.id().isBlank() && spec.stateCount() > 0 && spec.constraintCount() > 0,
        "it needs an id, a state and a constraint");
    Set<String> used = new HashSet<>(RESERVED_NAMES);
    for (String name :
        Stream.concat(spec.stateNames().stream(), spec.constraintNames().stream()).toList()) {
      require(
          NAME.matcher(name).matches() && used.add(name),
          "the name %s is taken, or is not of letters, digits and underscores",
          Text.quote(name));
    }
    require(
        spec.window().width() > 0
            && spec.commandEnvelope().contains(spec.window().min())
            && spec.commandEnvelope().contains(spec.window().max()),
        "its window must have a width, and lie within its command envelope");
    require(
        spec.stepS() > 0 && spec.horizonSteps() >= 1 && spec.horizonSteps() <= MAX_HORIZON_STEPS,
        "it needs a step above 0, and a horizon of 1 to %d steps",
        MAX_HORIZON_STEPS);
    for (StateVariable state : spec.states()) {
      require(state.envelope().width() > 0, "the envelope of %s has no width", state.name());
    }
    for (Constraint each : spec.constraints()) {
      require(
          each.steadyMargin() > 0
              && each.tolerance() > 0
              && each.mbarStep() > 0
              && Double.isFinite(each.defaultMbar()),
          "%s needs a steady margin, a tolerance and an Mbar step above 0",
          each.name());
    }
    plant
        .uncertainty()
        .ifPresent(
            given ->
                require(
                    given.sensorNoise().size() == spec.stateCount()
                        && given.margins().size() == spec.constraintCount(),
                    "its uncertainty needs noises for %s, and margins for %s",
                    spec.stateNames(),
                    spec.constraintNames()));
  }

  private static void requireSteadyMargins(Plant plant) {
    if (SteadyRange.of(plant).isPresent()) {
      return;
    }
    PlantSpec spec = plant.spec();
    double middle = spec.window().at(0.5);
    double[] values = new double[spec.constraintCount()];
    plant.newDynamics().constraints(plant.equilibrium(middle), middle, values);
    for (int i = 0; i < values.length; i++) {
      Constraint constraint = spec.constraints().get(i);
      require(
          values[i] < -constraint.steadyMargin() - constraint.tolerance(),
          "it has no admissible steady state from %.4g to %.4g %s: at %.4g, %s rests at %.4g, and must be below %.4g%s",
          spec.window().min(),
          spec.window().max(),
          spec.commandUnit(),
          middle,
          constraint.name(),
          values[i],
          -constraint.steadyMargin(),
          PlantTraits.of(plant).idleAdvice().map(advice -> "; " + advice).orElse(""));
    }
    throw new IllegalArgumentException(
        "its steadyConstraints admit no command, and disagree with its equilibrium");
  }

  /** The largest size of an eigenvalue at a steady state, per second. */
  private static double fastestMode(Plant plant, double command) {
    PlantSpec spec = plant.spec();
    String where = Text.format("%.4g %s", command, spec.commandUnit());
    double[] state = plant.equilibrium(command);
    Optional<String> outside = spec.outsideEnvelope(state, command);
    require(
        outside.isEmpty(),
        "its steady state at %s leaves the envelope: %s",
        where,
        outside.orElse(""));
    Dynamics dynamics = plant.newDynamics();
    EigenDecomposition modes =
        new EigenDecomposition(
            Newton.jacobian(
                (x, rates) -> dynamics.rates(x, command, rates), state, Newton.scalesOf(spec)));
    Optional<String> integrates = integratorAdvice(spec, dynamics, state, command);
    require(integrates.isEmpty(), "it does not settle at %s; %s", where, integrates.orElse(""));
    double fastest = 0;
    for (int i = 0; i < state.length; i++) {
      require(
          modes.getRealEigenvalue(i) < 0,
          "its steady state at %s is not stable: a mode grows at %.3g /s; check the gains of its controller, or narrow the window",
          where,
          modes.getRealEigenvalue(i));
      fastest =
          Math.max(fastest, Math.hypot(modes.getRealEigenvalue(i), modes.getImagEigenvalue(i)));
    }
    return fastest;
  }

  /** What to do about a state that only adds up others, if there is one. */
  static Optional<String> integratorAdvice(
      PlantSpec spec, Dynamics dynamics, double[] state, double command) {
    List<String> names =
        Newton.integrating(
                (x, rates) -> dynamics.rates(x, command, rates), state, Newton.scalesOf(spec))
            .stream()
            .map(spec.stateNames()::get)
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "nothing pulls "
                + String.join(" and ", names)
                + " back, so it integrates. Put the controller that holds it into the rates, with its set point as the command; or leave it out, if no constraint needs it");
  }

  private static void require(boolean holds, String template, Object... values) {
    if (!holds) {
      throw new IllegalArgumentException(Text.format(template, values));
    }
  }
}
