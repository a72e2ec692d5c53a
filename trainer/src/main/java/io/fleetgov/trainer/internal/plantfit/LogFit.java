package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.airpath.AirPathParameter;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.loop.EstimatedDrive;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.trainer.internal.compare.Misfit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** The air path's parameters, fitted to logs by least squares on the simulated readings. */
public final class LogFit {
  /** In spreads. A parameter that has moved further is more likely to hide some other fault. */
  private static final double FAR = 2.5;

  private static final double FLOW_CHANGE = 0.02;

  /** Of the time. */
  private static final double SEARCH_SHARE = 0.8;

  public final FitData data;

  /** The parameters that the data cannot tell. */
  public final List<String> leftAlone = new ArrayList<>();

  /** The parameters that start from a real stack's usual value, in place of the paper's. */
  public final List<String> assumed = new ArrayList<>();

  public final List<String> warnings = new ArrayList<>();
  public final Sensors sensors;
  public final Plant fitted;

  /** On the rows held out. */
  public final Misfit before;

  public final Misfit after;

  private final Draft draft;

  /**
   * Fits a draft that is of the plant {@code start}.
   *
   * @param logs all with the same sensors
   * @param progress is told the share that is done
   */
  public LogFit(Draft draft, Plant start, List<FitData.Log> logs, DoubleConsumer progress) {
    this.draft = draft;
    data = new FitData(logs, start.spec());
    sensors = logs.get(0).sensors();
    Interval window = start.spec().window();
    ParameterSearch.Result found =
        new ParameterSearch(
                new OutputErrors(data, window), done -> progress.accept(SEARCH_SHARE * done))
            .run(draft.values(), draft.stated);
    Map<String, Double> given = draft.values();
    given.keySet().stream()
        .filter(key -> !Objects.equals(given.get(key), found.start().get(key)))
        .forEach(assumed::add);
    draft.setAll(found.start());
    for (Adjustable each : Adjustable.of(found.start())) {
      Double spreads = found.moves().get(each);
      if (spreads == null) {
        leftAlone.add(each.key());
      } else {
        move(each, spreads, found.start());
      }
    }
    leftAlone.removeAll(assumed);
    WindowCoverage coverage = new WindowCoverage(data, window);
    warnings.addAll(coverage.warnings());
    warnOfTheManifold();
    warnOfTheFlow(found.start());
    narrowIfRefused(coverage.span());
    EstimatorTuning tuning = new EstimatorTuning(data, draft);
    tuning.run(coverage.uncoveredShare());
    warnings.addAll(tuning.warnings);
    fitted = new AirPathPlant(draft.values());
    before = new Misfit(start, sensors.on(start));
    after = new Misfit(fitted, sensors.on(fitted));
    data.pieces.forEach(this::judge);
    progress.accept(1);
  }

  private void move(Adjustable adjustable, double spreads, Map<String, Double> start) {
    draft.set(adjustable.parameter(), adjustable.valueAt(spreads, start), 6);
    if (Math.abs(spreads) > FAR) {
      warnings.add(
          Text.format(
              "%s went to %.2g times its start, which is hard to believe; start from your stack's own value, and check the logs' units",
              adjustable.key(), draft.get(adjustable.parameter()) / adjustable.in(start)));
    }
  }

  private void warnOfTheManifold() {
    AirPathParameter volume = AirPathParameter.MANIFOLD_VOLUME_M3;
    if (leftAlone.contains(volume.key()) && !sensors.names().contains("p_ca_pa")) {
      warnings.add(
          Text.format(
              "with no cathode pressure, the oxygen ratio in a transient rests on %s, which these logs cannot tell; check that %s m3 is the volume between your compressor and your stack",
              volume.key(), Text.plain(draft.get(volume))));
    }
  }

  /** The fit believes the sensor, and 1 % of flow is about 3 kPa of surge. */
  private void warnOfTheFlow(Map<String, Double> start) {
    AirPathParameter scale = AirPathParameter.AIR_DENSITY_KG_M3;
    double change = draft.get(scale) / new AirPathParameters(start).get(scale) - 1;
    if (Math.abs(change) > FLOW_CHANGE) {
      warnings.add(
          Text.format(
              "the logs have %.1f %% %s flow than the compressor's map gives, and the fit believes the logs; check the sensors' calibration, since both surge and starvation rest on it",
              100 * Math.abs(change), change > 0 ? "more" : "less"));
    }
  }

  /** A stack that differs from the start may not reach the ends of the start's window. */
  private void narrowIfRefused(Interval driven) {
    Optional<String> whole = refusal();
    if (whole.isPresent()) {
      draft.set(AirPathParameter.WINDOW_MIN_A, driven.min(), 4);
      draft.set(AirPathParameter.WINDOW_MAX_A, driven.max(), 4);
      warnings.add(
          "the window is narrowed to the logs' currents, as the whole is refused: " + whole.get());
      if (refusal().isPresent()) {
        throw new BadInputException(
            "the plant that fits the logs best is refused, so start from parameters nearer to your stack's: "
                + whole.get());
      }
    }
  }

  private Optional<String> refusal() {
    try {
      new AirPathPlant(draft.values()).spec();
      return Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private void judge(FitData.Piece piece) {
    LoggedDrive drive = piece.drive();
    Consumer<EstimatedDrive> both = before.follow(drive).andThen(after.follow(drive));
    EstimatedDrive logged = new EstimatedDrive(drive, fitted, piece.sensors().on(fitted));
    while (logged.advance()) {
      if (data.isHeldOut(piece, logged.row())) {
        both.accept(logged);
      }
    }
  }
}
