package io.fleetgov.app.ecu;

import io.fleetgov.app.ServiceProcess;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Interval;
import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.Supervisor;
import io.fleetgov.core.internal.RandomModels;
import io.fleetgov.core.internal.Rms;
import io.fleetgov.core.internal.loop.Excursions;
import io.fleetgov.core.internal.loop.Scenario;
import io.fleetgov.core.internal.loop.SimulatedPlant;
import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.logs.internal.files.ProfileFile;
import io.fleetgov.logs.internal.table.Progress;
import io.fleetgov.logs.internal.table.ReadOptions;
import io.fleetgov.logs.internal.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What the tests put a C governor through. */
final class Drives {
  static final String WHOLE_WINDOW = "steps across the whole window";

  private static final Path CYCLES = ServiceProcess.ROOT.resolve("../shared/cycles");
  private static final double[] WILD = {
    Double.NaN,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    0,
    -1,
    1e30,
    -1e30,
    1e-40,
    65_535
  };

  /** Decides one sample. */
  interface Decider {
    double command(double[] readings, double previous, double demand);
  }

  /** One closed loop. */
  record Result(List<Double> commands, Excursions excursions) {
    double rmseAgainst(Result other) {
      Rms rms = new Rms();
      IntStream.range(0, commands.size())
          .forEach(i -> rms.add(commands.get(i) - other.commands.get(i)));
      return rms.value();
    }
  }

  private Drives() {}

  /** Generated driving and steps, and published cycles where they are at hand. */
  static Map<String, DemandProfile> profiles(Plant plant, Interval window, double briefS)
      throws IOException {
    Map<String, DemandProfile> profiles = new LinkedHashMap<>();
    for (Driving driving : Driving.values()) {
      profiles.put(
          driving.name(),
          driving.generate(7, Tools.LONG ? 300 : briefS, LoadFollowing.DEFAULT, window));
    }
    profiles.put(
        "paper's steps", Profiles.ofLevels(3, 150, 220, 280, 180, 250, 130, 280, 130, 200));
    profiles.put(WHOLE_WINDOW, Profiles.ofLevels(7, window.min(), window.max(), window.min()));
    for (String name : List.of("simba_ArtUrban.csv", "epa_us06.txt")) {
      if (Files.exists(CYCLES.resolve(name))) {
        try (Table table =
            new Table(CYCLES.resolve(name), ReadOptions.parse(Map.of(), plant), Progress.NONE)) {
          DemandProfile whole = new ProfileFile(table, LoadFollowing.DEFAULT, window).demand();
          profiles.put(name, Tools.LONG ? whole : Profiles.cut(whole, 20 + briefS));
        }
      }
    }
    return profiles;
  }

  static Result drive(StateEstimation estimation, Scenario scenario, Decider decider) {
    PlantSpec spec = estimation.plant().spec();
    SimulatedPlant plant = new SimulatedPlant(estimation.plant(), estimation.sensors(), scenario);
    Result result = new Result(new ArrayList<>(), new Excursions(spec));
    for (long left = SimulatedPlant.samplesIn(scenario.profile().durationS(), spec);
        left > 0;
        left--) {
      double command = decider.command(plant.measured().clone(), plant.previous(), plant.demand());
      result.commands.add(command);
      result.excursions.add(plant, command);
      plant.apply(command);
    }
    return result;
  }

  static Decider by(Governor governor, PlantSpec spec) {
    SampleBatch sample = new SampleBatch(spec, 1);
    DecisionBatch decision = new DecisionBatch(spec, 1);
    return (state, previous, demand) -> {
      sample.set(0, state, previous, demand);
      governor.decide(sample, decision);
      return decision.command()[0];
    };
  }

  static Decider by(Supervisor supervisor, PlantSpec spec) {
    AtomicLong step = new AtomicLong();
    return (readings, previous, demand) ->
        supervisor.decide(step.getAndIncrement() * spec.stepS(), readings, previous, demand);
  }

  /** A state part of the way from rest to anywhere in the envelope, or to another rest. */
  static double[] stateNear(double command, Plant plant, SplittableRandom random) {
    PlantSpec spec = plant.spec();
    double[] state = plant.equilibrium(spec.window().clamp(command));
    double[] other = plant.equilibrium(spec.window().at(random.nextDouble()));
    if (random.nextBoolean()) {
      Arrays.setAll(other, i -> spec.states().get(i).envelope().at(random.nextDouble()));
    }
    double share = Math.pow(random.nextDouble(), 2);
    Arrays.setAll(state, i -> state[i] + share * (other[i] - state[i]));
    return state;
  }

  /** Now and then, it hands a decider a wild or a shifted input for a few samples. */
  static Decider withFaults(Decider decider, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Deque<UnaryOperator<double[]>> faults = new ArrayDeque<>();
    return (readings, previous, demand) -> {
      if (faults.isEmpty() && random.nextInt(60) == 0) {
        int input = random.nextInt(readings.length + 2);
        double wild = WILD[random.nextInt(WILD.length)];
        double factor = random.nextBoolean() ? random.nextDouble(0.7, 1.3) : Double.NaN;
        UnaryOperator<double[]> fault =
            all -> {
              all[input] = Double.isNaN(factor) ? wild : factor * all[input];
              return all;
            };
        faults.addAll(
            Collections.nCopies(random.nextInt(4) == 0 ? random.nextInt(2, 70) : 1, fault));
      }
      double[] all =
          DoubleStream.concat(Arrays.stream(readings), DoubleStream.of(previous, demand)).toArray();
      all = faults.isEmpty() ? all : faults.pop().apply(all);
      return decider.command(
          Arrays.copyOf(all, readings.length), all[readings.length], all[readings.length + 1]);
    };
  }

  /** The costliest network that the library takes: 64 hidden units, with nearly 640 numbers. */
  static Model largestModel(PlantSpec spec, SplittableRandom random) {
    Model small = RandomModels.withRandomWeightsAndBounds(spec, random);
    Network network = small.network().orElseThrow();
    List<Layer> layers = new ArrayList<>();
    int inputs = network.inputCount();
    for (int units : new int[] {50, 4, 5, 5, 1}) {
      double[][] weights = new double[units][];
      int width = inputs;
      Arrays.setAll(weights, unit -> random.doubles(width, -1, 1).toArray());
      layers.add(new Layer(weights, random.doubles(units, -1, 1).toArray()));
      inputs = units;
    }
    return Model.of(
        new Network(network.inputScalings(), layers, network.outputScaling()), small.mbar());
  }
}
