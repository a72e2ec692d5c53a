package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.textbook.SlewGovernor;
import io.fleetgov.trainer.internal.compare.LogComparison;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The log of a vehicle with three noisy sensors under a rate limiter, and its true constraints. */
record SimulatedLog(
    Sensors sensors, LoggedDrive drive, List<Double> starvation, List<Double> surgePa) {
  static final AirPathPlant PAPERS = new AirPathPlant();
  static final List<String> SENSORS = List.of("p_sm", "omega_cp", "air_flow");

  static SimulatedLog of(
      Plant plant, Scenario scenario, double risePerS, double fallPerS, double durationS) {
    Sensors sensors = Sensors.named(plant, SENSORS);
    ClosedLoop loop =
        new ClosedLoop(
            StateEstimation.from(sensors, plant),
            new SlewGovernor(plant.spec(), risePerS, fallPerS),
            scenario,
            durationS);
    SimulatedLog log =
        new SimulatedLog(sensors, new LoggedDrive("car", 3), new ArrayList<>(), new ArrayList<>());
    while (loop.advance()) {
      double[] readings = IntStream.range(0, 3).mapToDouble(loop::measured).toArray();
      log.drive.add(
          loop.timeS(),
          loop.sample().previous()[0],
          loop.command(),
          loop.clampedDemand(),
          readings);
      log.starvation.add(loop.constraint(0));
      log.surgePa.add(loop.constraint(1));
    }
    return log;
  }

  static DemandProfile steps(long seed, Interval window) {
    return Driving.STEPS.generate(seed, 120, LoadFollowing.DEFAULT, window);
  }

  LogFit fit(Draft draft) {
    return new LogFit(
        draft, PAPERS, List.of(new FitData.Log(sensors.on(PAPERS), List.of(drive))), done -> {});
  }

  LogComparison compare(Plant plant) {
    return new LogComparison(
        plant, Model.baseline(plant.spec()), sensors.on(plant), List.of(drive), done -> {});
  }

  long samplesInSurgeBy(double depthPa) {
    return surgePa.stream().filter(value -> value > depthPa).count();
  }
}
