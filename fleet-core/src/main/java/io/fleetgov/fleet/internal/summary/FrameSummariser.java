package io.fleetgov.fleet.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.robust.Estimator;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sums decision frames. The stream governor does so as it decides, and a reader for decisions that
 * came with no summary. It belongs to one thread.
 */
public final class FrameSummariser {
  /**
   * An estimator costs an eighth of what governing does. So where the governor has none, the
   * plant's fit is taken from the first tenth of each period of this many steps, by the vehicle's
   * clock.
   */
  private static final int FIT_PERIOD_STEPS = 4_000;

  private static final int FIT_STEPS = FIT_PERIOD_STEPS / 10;

  /** Where a vehicle's estimator is kept between its frames. */
  public interface EstimatorStore {
    Estimator.Memory estimator();

    void keep(Estimator.Memory memory);

    /** One that starts blank. */
    static EstimatorStore inMemory() {
      return new EstimatorStore() {
        private Estimator.Memory kept = Estimator.Memory.BLANK;

        @Override
        public Estimator.Memory estimator() {
          return kept;
        }

        @Override
        public void keep(Estimator.Memory memory) {
          kept = memory;
        }
      };
    }
  }

  /** A frame's sums, before it is known where the frame stands. */
  public interface Summed {
    Summary summary();

    /** May be called once. */
    FleetSummary at(int partition, long offset, long decidedMs);
  }

  private final PlantSpec plant;
  private final @Nullable Estimator estimator;

  public FrameSummariser(Plant whole) {
    plant = whole.spec();
    estimator = whole.uncertainty().isPresent() ? new Estimator(whole) : null;
  }

  /** {@code noted} has the faults that only the governor could see. */
  public Summed sum(DecisionFrame frame, FrameFaults noted, EstimatorStore store) {
    Summary summary = Summary.of(frame, noted, plant);
    Summary.Part part = summary.parts().iterator().next();
    return new Sums(
        plant,
        frame.getVehicleId(),
        new VehicleSummary(summary, fitOf(frame, store)),
        Regions.of(frame, part.circumstances, plant),
        Episode.of(frame, plant),
        new FleetSummary.Governor(frame.getRelease(), frame.getModelRecordsRefused()),
        frame.getSequence().size(),
        frame.getLate(),
        frame.getVehicleRelease(),
        part.isUnsafe());
  }

  /** It does not hold the frame, since it waits for a commit. */
  private record Sums(
      PlantSpec plant,
      String vehicleId,
      VehicleSummary vehicle,
      Regions regions,
      List<Episode> episodes,
      FleetSummary.Governor governor,
      int samples,
      boolean late,
      long vehicleRelease,
      boolean unsafe)
      implements Summed {
    @Override
    public Summary summary() {
      return vehicle.summary;
    }

    @Override
    public FleetSummary at(int partition, long offset, long decidedMs) {
      FramePlace place = new FramePlace(partition, offset, samples, unsafe);
      boolean isLatest = !late && samples > 0;
      vehicle.hear(
          decidedMs,
          isLatest && vehicleRelease >= 0
              ? new Sighting(vehicleRelease, decidedMs)
              : Sighting.NONE);
      if (isLatest) {
        vehicle.places.add(place);
      }
      FleetSummary one = FleetSummary.of(vehicleId, vehicle, regions, governor, plant);
      episodes.forEach(
          episode -> one.worst.add(new WorstEpisodes.Found(episode, List.of(), place, List.of())));
      return one;
    }
  }

  private PlantFit fitOf(DecisionFrame frame, EstimatorStore store) {
    PlantFit fit = new PlantFit(plant);
    if (estimator == null || frame.getLate()) {
      return fit;
    }
    boolean estimated = false;
    for (int i = 0; i < frame.getSequence().size(); i++) {
      int sample = i;
      double timeS = frame.getTimeS().get(i);
      if (!frame.getBias().isEmpty()) {
        fit.add(
            frame.getBias().get(i),
            constraint -> frame.getPredictionErrors().get(constraint).get(sample));
      } else if (Math.floorMod(Math.round(timeS / plant.stepS()), FIT_PERIOD_STEPS) < FIT_STEPS) {
        if (!estimated) {
          estimator.restore(store.estimator());
        }
        estimated = true;
        estimator.update(timeS, Columns.row(frame.getState(), i), frame.getPreviousA().get(i));
        fit.add(estimator.bias(), estimator::predictionError);
      }
    }
    if (estimated) {
      store.keep(estimator.memory());
    }
    return fit;
  }
}
