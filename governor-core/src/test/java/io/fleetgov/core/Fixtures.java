package io.fleetgov.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.internal.RandomModels;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.RealFieldElement;

/** Plants, models and samples for the core's tests. */
public final class Fixtures {
  public static final Plant PLANT = new AirPathPlant();
  public static final PlantSpec SPEC = PLANT.spec();

  private Fixtures() {}

  /** The rows of a file of expected values from an independent implementation. */
  public static List<double[]> vectors(String name) throws IOException {
    try (InputStream in = Fixtures.class.getResourceAsStream("/vectors/" + name)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(
              line -> Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
          .toList();
    }
  }

  /** A model whose network always asks for the same step. */
  public static Model constantStep(double stepA, double... mbar) {
    Layer zero = new Layer(new double[1][6], new double[1]);
    return Model.of(
        new Network(
            Collections.nCopies(6, new Scaling(0, 1)), List.of(zero), new Scaling(stepA, 1)),
        mbar);
  }

  /** Weights, output scale and bounds from mild to absurd. */
  public static Model randomModel(SplittableRandom random) {
    return RandomModels.withRandomWeightsAndBounds(SPEC, random);
  }

  /** A state near some equilibrium of the window, up to 2 % off in each variable. */
  public static double[] randomState(SplittableRandom random, double nearA) {
    double off = random.nextDouble(0.02);
    return Arrays.stream(PLANT.equilibrium(nearA))
        .map(x -> x * (1 + off * random.nextDouble(-1, 1)))
        .toArray();
  }

  /** A state anywhere in the envelope. */
  public static double[] anyState(SplittableRandom random) {
    return SPEC.states().stream().mapToDouble(x -> x.envelope().at(random.nextDouble())).toArray();
  }

  /** The air path behind the public interfaces alone, as a user's own plant would be. */
  public static Plant withoutKernel() {
    return new Plant() {
      @Override
      public PlantSpec spec() {
        return SPEC;
      }

      @Override
      public Dynamics newDynamics() {
        Dynamics inner = PLANT.newDynamics();
        return (Dynamics)
            java.lang.reflect.Proxy.newProxyInstance(
                Dynamics.class.getClassLoader(),
                new Class<?>[] {Dynamics.class},
                (proxy, method, arguments) -> method.invoke(inner, arguments));
      }

      @Override
      public double[] equilibrium(double command) {
        return PLANT.equilibrium(command);
      }
    };
  }

  public static DecisionBatch decide(
      Governor governor, double[] state, double previousA, double demandA) {
    SampleBatch sample = new SampleBatch(SPEC, 1);
    sample.set(0, state, previousA, demandA);
    DecisionBatch decision = new DecisionBatch(SPEC, 1);
    governor.decide(sample, decision);
    return decision;
  }

  /** The air path, with its constraints in another order of importance. */
  static Plant ranked(String... names) {
    return (Plant)
        java.lang.reflect.Proxy.newProxyInstance(
            Plant.class.getClassLoader(),
            new Class<?>[] {Plant.class},
            (proxy, method, arguments) ->
                method.getName().equals("constraintRanking")
                    ? List.of(names)
                    : method.invoke(PLANT, arguments));
  }

  /** A reported peak is exact above 0, and elsewhere lies between the true one and 0. */
  public static void assertPeak(double reported, double exact, int constraint) {
    double error = SPEC.constraints().get(constraint).tolerance() / 100;
    assertThat(reported).isBetween(exact - error, Math.max(exact, 0) + error);
  }

  /**
   * Two lags with a limit on their product, which neither mode alone shows and no gradient at rest.
   */
  public static Plant withALimitBetweenItsModes() {
    Interval wide = new Interval(-8, 8);
    PlantSpec spec =
        new PlantSpec(
            "lags",
            "1",
            List.of(new StateVariable("quick", wide), new StateVariable("slow", wide)),
            List.of(new Constraint("product", 0.01, 1e-9, 2, 0.01)),
            new Interval(0, 1),
            new Interval(-1, 2),
            0.02,
            150,
            "m");
    return new DifferentiatedPlant(spec) {
      @Override
      public <T extends RealFieldElement<T>> List<T> rates(List<T> state, T command) {
        return List.of(
            command.subtract(state.get(0)).multiply(9), command.subtract(state.get(1)).multiply(4));
      }

      @Override
      public <T extends RealFieldElement<T>> List<T> constraints(List<T> state, T command) {
        return List.of(
            command.subtract(state.get(0)).multiply(command.subtract(state.get(1))).subtract(0.1));
      }
    };
  }
}
