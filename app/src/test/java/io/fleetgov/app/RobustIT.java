package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.internal.airpath.Climate;
import io.fleetgov.core.internal.loop.Excursions;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.onboard.OnBoardClient;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.StreamGovernor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The estimators on board and in the stream governor, on a real broker. */
class RobustIT extends OnBroker {
  private static final StateEstimation ROBUST = new StateEstimation(PLANT, true);
  private static final DemandProfile STEPS = Profiles.ofLevels(1, 190, 260, 200).repeatedFrom(0);

  private static Scenario noisy(double stackK, long seed) {
    return new Scenario(STEPS, null, new Climate(stackK, 0.5), seed);
  }

  @Test
  void estimatorsSurviveTwoRebalancesAndAHotStackStandsOut() throws IOException {
    Fleet fleet =
        new Fleet(
            ROBUST,
            "drive",
            IntStream.range(0, 8).mapToObj(i -> noisy(i == 4 ? 362 : 353, i)).toList());
    StreamGovernor first = governor(ROBUST, "first", 1);
    fleet.drive(130);
    fleet.awaitDecisions();

    // Its folder is empty, so it can only get the estimators from the changelog.
    StreamGovernor second = governor(ROBUST, "second", 1);
    until(second::isRunning);
    fleet.drive(130);
    fleet.awaitDecisions();
    close(first);
    fleet.drive(130);
    fleet.awaitDecisions();

    List<DecisionFrame> decisions = read(Topics.DECISIONS, Wire.DECISION::decode);
    assertThat(decisions.stream().mapToInt(frame -> frame.getSequence().size()).sum())
        .isEqualTo(8 * 390);
    assertThat(decisions)
        .allMatch(frame -> frame.getCommandA().equals(frame.getAppliedA()))
        .allMatch(frame -> (frame.getBias().get(0) == 0) == (frame.getSequence().get(0) == 0));
    assertOnlyOneStandsOut("sim-0005");
  }

  @Test
  void withNoEstimatorInTheGovernorTheReportStillFindsIt() throws IOException {
    Fleet fleet =
        new Fleet(
            StateEstimation.direct(PLANT),
            "drive",
            IntStream.range(0, 8).mapToObj(i -> noisy(i == 2 ? 362 : 353, i)).toList());
    governor("state", 1);
    fleet.drive(300);
    fleet.awaitDecisions();

    assertOnlyOneStandsOut("sim-0003");
    Path other = Files.writeString(folder.resolve("plant.txt"), "cells = 380");
    assertRefused(run("report", "--parameters", other), "the decisions are of the plant");
  }

  @Test
  void aRobustClientKeepsItsModelsMarginsAndTheStreamGovernorAgrees() throws IOException {
    deploy(quietModel().setMargins(List.of(0.05, 3_000.0, 0.0)));
    SimulatedPlant car = new SimulatedPlant(PLANT, noisy(358, 1));
    Excursions excursions = new Excursions(SPEC);
    try (OnBoardClient client =
        OnBoardClient.builder(PLANT, "car", folder.resolve("release.bin"))
            .kafka(Map.of("bootstrap.servers", cluster.bootstrapServers()))
            .publicKey(folder.resolve("fleet.pub"))
            .robust()
            .start()) {
      until(() -> client.release() == 1);
      for (int step = 0; step < 400; step++) {
        double commandA = client.decide(car.timeS(), car.measured(), car.previous(), car.demand());
        excursions.add(car, commandA);
        car.apply(commandA);
      }
    }
    governor(ROBUST, "state", 1);
    until(() -> report().get("samples_decided").asInt() == 400);

    assertThat(excursions.peak(0)).isBetween(-0.06, -0.02);
    assertThat(excursions.peak(1)).isBetween(-3_500.0, -1_500.0);
    assertThat(read(Topics.DECISIONS, Wire.DECISION::decode))
        .allMatch(frame -> frame.getCommandA().equals(frame.getAppliedA()));
  }

  private void assertOnlyOneStandsOut(String vehicleId) throws IOException {
    assertThat(report().get("prediction_errors"))
        .hasSize(8)
        .allMatch(row -> row.get("rmse_surge_pa").asDouble() > 0)
        .filteredOn(row -> row.get("stands_out").asBoolean())
        .map(row -> row.get("vehicle_id").asText())
        .containsExactly(vehicleId);
  }
}
