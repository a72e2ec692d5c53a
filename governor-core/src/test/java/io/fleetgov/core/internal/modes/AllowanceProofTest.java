package io.fleetgov.core.internal.modes;

import static io.fleetgov.core.Fixtures.PLANT;
import static io.fleetgov.core.Fixtures.SPEC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.Fixtures;
import io.fleetgov.core.internal.airpath.AffineAirPath;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** With {@code -Pproof} it proves every cell, and otherwise one. */
class AllowanceProofTest {
  private static final EarlyEnd TEST = EarlyEnd.of(PLANT).orElseThrow();

  private static AllowanceProof proof(Modes cell, Allowance allowance) {
    return new AllowanceProof(SPEC, TEST.table, cell, allowance);
  }

  @Test
  void theAllowanceHoldsThroughoutTheRegion() {
    List<Modes> cells =
        Boolean.getBoolean("fleetgov.proof")
            ? TEST.table.all()
            : List.of(TEST.table.packedAt(299, 0).cell);
    long boxes =
        cells.parallelStream()
            .mapToLong(
                cell -> {
                  AllowanceProof proof = proof(cell, TEST.allowance);
                  assertThat(proof.holds()).as("the cell at %s A", cell.command).isTrue();
                  return proof.boxes();
                })
            .sum();
    System.out.printf(
        "proved %d of %d cells, in %d boxes%n", cells.size(), TEST.table.all().size(), boxes);
  }

  /** The whole proof is too slow for every build, so this notices when it no longer applies. */
  @Test
  void theRegionsAndTheAllowanceAreThoseThatWereProved() {
    double[] scales = SPEC.states().stream().mapToDouble(each -> each.envelope().width()).toArray();
    double sizes = 0;
    for (Modes cell : TEST.table.all()) {
      for (int state = 0; state < scales.length; state++) {
        sizes += Math.sqrt(Modes.dot(cell.fromModes[state], cell.fromModes[state])) / scales[state];
      }
    }

    assertThat(
            new double[] {
              TEST.table.all().size(), sizes, TEST.allowance.floor(), TEST.allowance.quadratic()
            })
        .as("run -Pproof, and only then change these numbers")
        .containsExactly(new double[] {72, 42.622622, 0.03, 1.1}, within(1e-6));
  }

  @Test
  void theCellsCoverTheWindow() {
    for (double commandA = 125; commandA <= 300; commandA += 0.25) {
      assertThat(TEST.table.packedAt(commandA, 0).cell.command)
          .isCloseTo(commandA, within(TEST.table.commandWidth / 2 + 1e-9));
    }
  }

  @Test
  void tooSmallAnAllowanceIsNotProved() {
    assertThat(proof(TEST.table.packedAt(299, 0).cell, new Allowance(0.03, 0.3)).holds()).isFalse();
  }

  @Property(tries = 200, seed = "51")
  void theBoundThatIsProvedIsTheOneThatEndsPredictions(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Modes cell = TEST.table.packedAt(random.nextDouble(125, 300), 0).cell;
    double[] modes = random.doubles(4, -0.5, 0.5).toArray();
    double dv = TEST.table.commandWidth * random.nextDouble(-0.49, 0.49);
    RestBound bound = TEST.newBound();
    assertThat(bound.find(cell.state(modes, dv, 0), cell.command + dv)).isTrue();
    Affine[] proved =
        proof(cell, TEST.allowance)
            .bounds(
                DoubleStream.of(modes).mapToObj(Affine::of).toArray(Affine[]::new), Affine.of(dv));
    for (int i = 0; i < proved.length; i++) {
      double tolerance = SPEC.constraints().get(i).tolerance();
      assertThat(bound.of(i)).isCloseTo(proved[i].center + tolerance, within(tolerance / 1_000));
    }
  }

  @Property(tries = 500, seed = "52")
  void theIntervalsEncloseThePlainEquations(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double commandA = random.nextDouble(125, 320);
    double[] middle = Arrays.copyOf(Fixtures.randomState(random, commandA), 5);
    middle[4] = commandA;
    double share = Math.pow(10, random.nextDouble(-9, -1.7));
    double[] place = random.doubles(5, -1.5, 1.5).map(e -> Math.max(-1, Math.min(1, e))).toArray();
    Affine[] box = new Affine[5];
    double[] point = new double[5];
    for (int i = 0; i < 5; i++) {
      double half = share * Math.abs(middle[i]);
      box[i] = Affine.across(middle[i] - half, middle[i] + half, i);
      point[i] = box[i].center + box[i].terms[i] * place[i];
    }
    Affine[] states = Arrays.copyOf(box, 4);
    double[] state = Arrays.copyOf(point, 4);
    BiasedPlant plain = new BiasedPlant(PLANT, BiasedPlant.NONE);
    AffineAirPath intervals = new AffineAirPath();
    double[] values = new double[3];
    plain.dynamics.constraints(state, point[4], values);
    Affine[] enclosed = intervals.constraints(states, box[4]);
    for (int i = 0; i < 3; i++) {
      assertEncloses(enclosed[i], place, values[i]);
      assertEncloses(
          enclosed[i].plus(-enclosed[i].center).positivePart(),
          place,
          Math.max(0, values[i] - enclosed[i].center));
      assertEncloses(enclosed[i].square(), place, values[i] * values[i]);
    }
    plain.step(state, point[4], 0);
    Affine[] change = intervals.change(states, box[4], SPEC.stepS());
    for (int i = 0; i < 4; i++) {
      assertEncloses(states[i].plus(1, change[i]), place, state[i]);
    }
  }

  private static void assertEncloses(Affine number, double[] place, double value) {
    assertThat(value)
        .isCloseTo(number.center + Modes.dot(place, number.terms), within(number.error));
  }
}
