package io.fleetgov.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.internal.loop.ClosedLoop;
import io.fleetgov.core.internal.profile.Profiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Remark 3 of the paper: on a linear plant, the MNN-RG with no Mbar is the linear governor. */
class LinearPlantTest {
  private static final double DAMPING = 4;
  private static final Plant LINEAR = new Spring(DAMPING, 0, 0.02);

  /** Rows of {@code H_x(j) x + H_v(j) v <= h}, as {@code [H_x, H_v, h]}, from matrices alone. */
  private static final List<double[]> ROWS = admissibleSet();

  private static List<double[]> admissibleSet() {
    // With v as a third, constant state, a Runge-Kutta step is the exponential's first five terms.
    RealMatrix rates =
        MatrixUtils.createRealMatrix(
                new double[][] {
                  {0, 1, 0}, {-Spring.STIFFNESS, -DAMPING, Spring.STIFFNESS}, {0, 0, 0}
                })
            .scalarMultiply(0.02);
    RealMatrix step = rates.power(0);
    for (int order = 1, factorial = 1; order <= 4; factorial *= ++order) {
      step = step.add(rates.power(order).scalarMultiply(1.0 / factorial));
    }
    RealMatrix outputs = MatrixUtils.createRealMatrix(new double[][] {{1, 0, 0}, {0, -1, -0.1}});
    List<double[]> rows = new ArrayList<>();
    for (int j = 0; j <= 150; j++) {
      RealMatrix h = outputs.multiply(step.power(j));
      rows.add(new double[] {h.getEntry(0, 0), h.getEntry(0, 1), h.getEntry(0, 2), 1.1});
      rows.add(new double[] {h.getEntry(1, 0), h.getEntry(1, 1), h.getEntry(1, 2), 1.5});
    }
    // At rest, place = v, which must keep the steady margin.
    rows.add(new double[] {0, 0, 1, 1.1 - 0.02});
    return rows;
  }

  private static double linearGovernor(double[] x, double previous, double demand) {
    double kappa = 1;
    for (double[] row : ROWS) {
      double rise = row[2] * (demand - previous);
      if (rise > 0) {
        kappa =
            Math.min(kappa, (row[3] - row[0] * x[0] - row[1] * x[1] - row[2] * previous) / rise);
      }
    }
    return previous + Math.max(0, kappa) * (demand - previous);
  }

  @Property(tries = 8, seed = "31")
  void whateverTheNetworkSaysTheCommandIsTheLinearGovernors(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Layer layer =
        new Layer(
            new double[][] {random.doubles(4, -2, 2).toArray()},
            new double[] {random.nextDouble(-1, 1)});
    Model model =
        Model.of(
            new Network(
                Collections.nCopies(4, new Scaling(0, 1)), List.of(layer), new Scaling(0, 1)),
            0,
            0);
    ClosedLoop loop =
        new ClosedLoop(
            LINEAR,
            Governors.mnn(LINEAR, model),
            Profiles.ofLevels(1.5, -0.5, 1.05, -1, 1.2, random.nextDouble(-1, 0)));
    double[] state = new double[2];
    int heldBack = 0;
    while (loop.advance()) {
      loop.sample().copyState(0, state);
      // The MNN-RG aims 1e-10 inside a limit, which a flat row magnifies.
      assertThat(loop.command())
          .isCloseTo(
              linearGovernor(state, loop.sample().previous()[0], loop.clampedDemand()),
              within(1e-6));
      heldBack += loop.command() != loop.clampedDemand() ? 1 : 0;
    }
    assertThat(heldBack).isGreaterThan(100);
    assertThat(loop.excursions().violations()).isZero();
  }
}
