package io.fleetgov.producers.internal.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.fleet.internal.release.NumberedModel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SendersTest {
  private static final Plant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();

  private final List<TelemetryFrame> frames = new ArrayList<>();

  @Test
  void aVehicleSwitchesModelsBetweenTwoSamplesAndLeavesNoneBehind() {
    AtomicReference<Lineup> model = new AtomicReference<>(Lineup.baseline(SPEC));
    SimulatedFleet fleet = oneVehicleOn(model::get);
    for (int step = 0; step < 1013; step++) {
      if (step == 70) {
        model.set(Lineup.of(5, new NumberedModel(2, Model.baseline(SPEC))));
      }
      fleet.step();
    }
    fleet.flush();

    assertThat(frames.subList(0, 3))
        .extracting(TelemetryFrame::getRelease)
        .containsExactly(0L, 0L, 5L);
    assertThat(frames.subList(0, 3))
        .extracting(TelemetryFrame::getFirstSequence)
        .containsExactly(0L, 50L, 70L);
    assertThat(frames.get(2).getPreviousA().get(0))
        .isEqualTo(frames.get(1).getAppliedA().get(19))
        .isBetween(160.0, 200.0);
    assertThat(frames.stream().flatMap(frame -> frame.getTimeS().stream()))
        .hasSize(1013)
        .isSorted();
    TelemetryFrame last = frames.get(frames.size() - 1);
    assertThat(last.getTimeS()).hasSize(13);
    assertThat(last.getFirstSequence()).isZero();
    assertThat(last.getTripId()).isNotEqualTo(frames.get(0).getTripId());
    assertThat(last.getTripStart()).isAfter(frames.get(0).getTripStart());
  }

  @Test
  void theSameReleaseLoadedAgainEndsNoFrame() {
    SimulatedFleet fleet = oneVehicleOn(() -> Lineup.baseline(SPEC));
    for (int step = 0; step < 100; step++) {
      fleet.step();
    }

    assertThat(frames).extracting(frame -> frame.getTimeS().size()).containsExactly(50, 50);
  }

  @Test
  void everyVehicleDrivesDifferently() {
    assertThat(
            FleetProfiles.generated(9, 1, LoadFollowing.DEFAULT, SPEC.window()).stream()
                .map(profile -> IntStream.range(0, 30).mapToObj(profile::demandAt).toList()))
        .doesNotHaveDuplicates();
    List<DemandProfile> files =
        List.of(Profiles.ofLevels(1, 130, 140, 150), Profiles.ofLevels(1, 200, 210));
    assertThat(FleetProfiles.sharing(5, files))
        .extracting(profile -> profile.demandAt(0))
        .containsExactly(130.0, 200.0, 140.0, 210.0, 150.0);
  }

  private SimulatedFleet oneVehicleOn(ModelSource lineup) {
    return new SimulatedFleet(
        StateEstimation.direct(PLANT),
        Budget.NONE,
        List.of(Scenario.ideal(Profiles.ofLevels(0.5, 150, 250))),
        "drive",
        50,
        lineup,
        frames::add);
  }
}
