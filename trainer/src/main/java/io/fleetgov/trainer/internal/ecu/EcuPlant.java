package io.fleetgov.trainer.internal.ecu;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Constraint;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.StateVariable;
import io.fleetgov.core.internal.Bisection;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.Constants;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.airpath.AirPathSensors;
import io.fleetgov.core.internal.airpath.FloatAirPath;
import io.fleetgov.core.internal.fast.FastGovernors;
import io.fleetgov.core.internal.modes.EarlyEnd;
import io.fleetgov.core.internal.robust.RestingStates;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.Predictor;
import io.fleetgov.core.internal.traits.Sensor;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;

/**
 * An air path, with its sensors and a budget, as the C library's {@code fleetgov_plant} holds it.
 */
public final class EcuPlant {
  /** The largest table of modes with which the governor keeps to the manual's flash. */
  public static final int MEASURED_TABLE_BYTES = 25_000;

  /** Of a {@code fleetgov_cell} in {@code float}. */
  private static final int CELL_BYTES = 200;

  /** In the library's table of places. */
  private static final int NO_CELL = 65_535;

  private static final int MAX_STEADY_RANGES = 4;
  private static final int STEADY_INTERVALS = 4_000;

  private final StateEstimation estimation;
  private final Plant plant;
  private final PlantSpec spec;
  private final AirPathParameters parameters;
  private final FloatAirPath floats;
  private final Optional<EarlyEnd> earlyEnd;
  private final double[] roundingMargins;
  private final int predictionSteps;

  /** Takes a few seconds. Throws {@link BadInputException} for a plant that is no air path. */
  public EcuPlant(StateEstimation estimation) {
    this.estimation = estimation;
    plant = estimation.plant();
    spec = plant.spec();
    parameters = new AirPathParameters(requireAirPath(plant).parameters());
    floats = new FloatAirPath(new AirPathConstants(parameters), spec);
    earlyEnd = FastGovernors.compactEarlyEnd(estimation.governed());
    predictionSteps = FastGovernors.boundedPredictionSteps(estimation.governed(), earlyEnd);
    roundingMargins = new RoundingSurvey(estimation, floats, 1).margins();
  }

  /** Throws {@link BadInputException} for any other plant. */
  public static AirPathPlant requireAirPath(Plant plant) {
    if (plant instanceof AirPathPlant airPath) {
      return airPath;
    }
    throw new BadInputException(
        "the plant "
            + Text.quote(plant.spec().id())
            + " cannot be exported: the C library has the fuel cell's equations and no others");
  }

  public StateEstimation estimation() {
    return estimation;
  }

  public boolean hasEarlyEnd() {
    return earlyEnd.isPresent();
  }

  /** The flash that the early end's table takes in {@code float}. */
  public long tableBytes() {
    return CELL_BYTES
        * earlyEnd.stream()
            .flatMap(test -> test.describeCells().stream())
            .filter(Optional::isPresent)
            .count();
  }

  /** The most steps that one prediction takes. */
  public int predictionSteps() {
    return predictionSteps;
  }

  /** The length of a prediction for which the manual counts instructions. */
  public int measuredSteps() {
    return estimation.robust() ? 72 : 64;
  }

  /** By constraint: what the {@code float} build keeps from each limit for its rounding. */
  public double[] roundingMargins() {
    return roundingMargins.clone();
  }

  FloatAirPath floats() {
    return floats;
  }

  void writeTo(CSource source, Budget budget) {
    Constants modes = writeModes(source);
    List<Interval> steady = steadyRanges();
    Constants constants =
        new Constants()
            .with("equations", floats.describe())
            .with("step_s", spec.stepS())
            .with("exact_step_s", new CSource.Code(Double.toString(spec.stepS())))
            .with("tolerances", spec.constraints().stream().map(Constraint::tolerance).toList())
            .with(
                "steady_margins",
                spec.constraints().stream().map(Constraint::steadyMargin).toList())
            .with("float_margins", roundingMargins)
            .with("window_a", spec.window())
            .with("command_envelope_a", spec.commandEnvelope())
            .with("envelope", spec.states().stream().map(StateVariable::envelope).toList())
            .with("resting", new RestingStates(plant).table())
            .with("steady_range_count", steady.size())
            .with("steady_ranges_a", steady)
            .with("horizon_steps", spec.horizonSteps())
            .with("prediction_steps", predictionSteps)
            .with("budget", budget.predictions())
            .with("modes", modes)
            .with("responses", FastGovernors.describeStepResponses(estimation.governed()))
            .with("sensor_count", estimation.sensors().size())
            .with("sensors", estimation.sensors().list().stream().map(this::describe).toList())
            .with("has_estimator", estimation.robust())
            .with("reports_estimate", !estimation.sensors().isTelemetry());
    if (estimation.robust()) {
      boolean measured =
          estimation.sensors().list().stream()
              .anyMatch(sensor -> sensor.state() == AirPathDynamics.P_CA);
      constants.with(
          "uncertainty",
          estimation
              .describe()
              .with(
                  "cathode_error_share",
                  measured ? 0 : AirPathSensors.cathodeErrorShare(parameters)));
    }
    source.define(
        "const fleetgov_plant fleetgov_exported_plant",
        constants.with("id", spec.id()).with("hash", spec.parameterHash()));
  }

  private Constants writeModes(CSource source) {
    if (earlyEnd.isEmpty()) {
      return new Constants().with("command_width_a", 1.0).with("command_cells", 0);
    }
    List<Constants> cells = new ArrayList<>();
    List<Integer> places = new ArrayList<>();
    for (Optional<Constants> cell : earlyEnd.get().describeCells()) {
      places.add(cell.isPresent() ? cells.size() : NO_CELL);
      cell.ifPresent(cells::add);
    }
    source
        .define("static const uint16_t mode_places[" + places.size() + "]", places)
        .define("static const fleetgov_cell mode_cells[" + cells.size() + "]", cells);
    return earlyEnd
        .get()
        .describeGrid()
        .with("places", new CSource.Code("mode_places"))
        .with("cells", new CSource.Code("mode_cells"));
  }

  private Constants describe(Sensor sensor) {
    Sensor.Signal signal = sensor.signal();
    return new Constants()
        .with("name", sensor.name())
        .with(
            "measures",
            Sensors.possible(plant).stream().map(Sensor::name).toList().indexOf(sensor.name()))
        .with("range", sensor.range())
        .with("noise", sensor.noise())
        .with("model_error", signal == null ? 0 : signal.modelError());
  }

  /** The commands that keep the steady margins, with ends that a float holds exactly. */
  private List<Interval> steadyRanges() {
    DoublePredicate keeps = new Predictor(plant)::keepsSteadyMargin;
    Interval all = spec.commandEnvelope();
    List<Interval> ranges = new ArrayList<>();
    double start = all.min();
    for (int i = 1; i <= STEADY_INTERVALS; i++) {
      double low = all.at((i - 1.0) / STEADY_INTERVALS);
      double high = all.at((double) i / STEADY_INTERVALS);
      if (!keeps.test(low) && keeps.test(high)) {
        start = Bisection.lastTrue(high, low, keeps);
      } else if (keeps.test(low) && (!keeps.test(high) || i == STEADY_INTERVALS)) {
        double end = keeps.test(high) ? high : Bisection.lastTrue(low, high, keeps);
        double first = Math.nextUp((float) start);
        ranges.add(new Interval(first, Math.max(first, Math.nextDown((float) end))));
      }
    }
    // The steady constraints have one kink, so there are one or two.
    return ranges.subList(0, Math.min(MAX_STEADY_RANGES, ranges.size()));
  }
}
