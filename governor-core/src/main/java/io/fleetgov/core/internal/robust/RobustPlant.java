package io.fleetgov.core.internal.robust;

import io.fleetgov.core.Dynamics;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.StateVariable;
import io.fleetgov.core.Uncertainty;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.plant.Newton;
import io.fleetgov.core.internal.plant.NoSteadyStateException;
import io.fleetgov.core.internal.plant.SteadyRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A plant as a robust governor sees it. After its own state come a bias {@code b} on one rate and a
 * margin {@code m} on each constraint, all constant in a prediction. So the governors need to know
 * of neither. The paper has no such terms: they extend its eqs. 1 and 2.
 *
 * <pre>{@code
 * x' = f(x, v) + b on the biased state's rate
 * y  = h(x, v) + m <= 0
 * }</pre>
 */
public final class RobustPlant implements Plant {
  /** The name of the first state that is not the plant's own. */
  public static final String BIAS = "estimated_bias";

  private final Plant plant;
  private final Uncertainty uncertainty;
  private final PlantSpec spec;
  private final double restingBias;
  private final double[] restingMargins;

  /** Throws {@link IllegalArgumentException} for a plant with no {@link Uncertainty}. */
  public RobustPlant(Plant plant) {
    this(plant, plant.spec().window(), 0, new double[plant.spec().constraintCount()]);
  }

  private RobustPlant(Plant plant, Interval window, double bias, double[] margins) {
    this.plant = plant;
    uncertainty = uncertaintyOf(plant);
    restingBias = bias;
    restingMargins = margins.clone();
    List<StateVariable> states = new ArrayList<>(plant.spec().states());
    states.add(
        new StateVariable(BIAS, new Interval(-uncertainty.maxBias(), uncertainty.maxBias())));
    for (String constraint : plant.spec().constraintNames()) {
      states.add(new StateVariable("margin_" + constraint, new Interval(0, Double.MAX_VALUE)));
    }
    spec = with(plant.spec(), states, window);
  }

  /**
   * For closed loops with no estimator: it starts with this bias and these margins. Its window is
   * the part at which it can then rest, and it is empty if there is none.
   */
  public static Optional<Plant> resting(Plant plant, double bias, double[] margins) {
    RobustPlant whole = new RobustPlant(plant, plant.spec().window(), bias, margins);
    return SteadyRange.where(plant.spec().window(), whole::keepsSteadyMargin)
        .filter(window -> window.width() > 0)
        .map(window -> new RobustPlant(plant, window, bias, margins));
  }

  static Uncertainty uncertaintyOf(Plant plant) {
    return plant
        .uncertainty()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the plant "
                        + Text.quote(plant.spec().id())
                        + " states no uncertainty, which an estimator needs"));
  }

  /** The plant that it extends. */
  public Plant measured() {
    return plant;
  }

  /** A robust plant's spec without bias and margins, and any other as it is. */
  public static PlantSpec measured(PlantSpec spec) {
    int own = spec.stateNames().indexOf(BIAS);
    return own < 0 ? spec : with(spec, spec.states().subList(0, own), spec.window());
  }

  private static PlantSpec with(PlantSpec spec, List<StateVariable> states, Interval window) {
    return new PlantSpec(
        spec.id(),
        spec.parameterHash(),
        states,
        spec.constraints(),
        window,
        spec.commandEnvelope(),
        spec.stepS(),
        spec.horizonSteps(),
        spec.commandUnit());
  }

  @Override
  public PlantSpec spec() {
    return spec;
  }

  @Override
  public Dynamics newDynamics() {
    return new RobustDynamics(plant, uncertainty.biasedState());
  }

  @Override
  public double[] equilibrium(double command) {
    Dynamics dynamics = plant.newDynamics();
    double[] own =
        Newton.rest(
                (state, rates) -> {
                  dynamics.rates(state, command, rates);
                  rates[uncertainty.biasedState()] += restingBias;
                },
                plant.equilibrium(command),
                Newton.scalesOf(plant.spec()))
            .orElseThrow(
                () ->
                    new NoSteadyStateException(
                        "with a bias of "
                            + restingBias
                            + " there is no steady state at "
                            + command));
    double[] state = Arrays.copyOf(own, spec.stateCount());
    state[own.length] = restingBias;
    System.arraycopy(restingMargins, 0, state, own.length + 1, restingMargins.length);
    return state;
  }

  /** With its bias, and with half the steady margin left beyond its own margins. */
  private boolean keepsSteadyMargin(double command) {
    double[] values = new double[spec.constraintCount()];
    try {
      double[] state = equilibrium(command);
      newDynamics().constraints(state, command, values);
      return spec.outsideEnvelope(state, command).isEmpty()
          && IntStream.range(0, values.length)
              .allMatch(i -> values[i] < -spec.constraints().get(i).steadyMargin() / 2);
    } catch (NoSteadyStateException e) {
      return false;
    }
  }
}
