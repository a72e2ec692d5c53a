package io.fleetgov.core.internal.fast;

import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.kernel.KernelSource;
import io.fleetgov.core.internal.kernel.PlainKernel;
import io.fleetgov.core.internal.modes.EarlyEnd;
import io.fleetgov.core.internal.modes.RestBound;
import io.fleetgov.core.internal.textbook.Predictor;
import org.jspecify.annotations.Nullable;

/** Samples of one batch that are decided together, each in a <em>slot</em>, and their kernel. */
final class Group {
  /** A linearisation takes two lanes. */
  static final int SLOTS = Kernel.LANES / 2;

  /**
   * A kernel's step costs far less than the test for an early end, so it takes several at a time.
   */
  static final int KERNEL_STRETCH_STEPS = 4;

  final Plant plant;
  final PlantSpec spec;
  final Predictor plain;

  /** Null for a plant that runs without an early end. */
  final @Nullable RestBound rest;

  /** The steps between two looks at a prediction. */
  final int stretchSteps;

  /** By constraint: a kernel's value that is nearer to 0 than this may have the wrong sign. */
  final double[] errorBounds;

  private final Kernel scalarKernel;
  private final Kernel batchKernel;
  private final SampleBatch samples;
  private final int[] rows = new int[SLOTS];
  private final double[][] states;
  private Kernel kernel;
  private int size;

  /** With no source, it predicts on the plain equations. */
  Group(Plant plant, @Nullable KernelSource source) {
    this.plant = plant;
    spec = plant.spec();
    plain = new Predictor(plant);
    rest = EarlyEnd.of(plant).map(EarlyEnd::newBound).orElse(null);
    scalarKernel = source == null ? new PlainKernel(plant) : source.newScalarKernel(spec.stepS());
    batchKernel = source == null ? scalarKernel : source.newBatchKernel(spec.stepS());
    kernel = scalarKernel;
    stretchSteps = source == null ? 1 : KERNEL_STRETCH_STEPS;
    double errorShare = source == null ? 0 : Kernel.ERROR_SHARE_OF_TOLERANCE;
    errorBounds =
        spec.constraints().stream().mapToDouble(each -> errorShare * each.tolerance()).toArray();
    samples = new SampleBatch(spec, SLOTS);
    states = new double[SLOTS][spec.stateCount()];
  }

  void clear() {
    size = 0;
  }

  void add(SampleBatch batch, int row) {
    kernel = batch.size() == 1 ? scalarKernel : batchKernel;
    batch.copyState(row, states[size]);
    samples.set(
        size, states[size], batch.previous()[row], spec.window().clamp(batch.demand()[row]));
    rows[size++] = row;
  }

  int size() {
    return size;
  }

  Kernel kernel() {
    return kernel;
  }

  void load(int lane, int slot, double command) {
    kernel.load(lane, samples, slot, command);
  }

  /** See {@link Kernel#loadPair}. */
  double loadPair(int lane, int slot, double command) {
    return kernel.loadPair(lane, samples, slot, command, spec.window());
  }

  /** The slot's place in its batch. */
  int row(int slot) {
    return rows[slot];
  }

  /** Not to be changed. */
  double[] state(int slot) {
    return states[slot];
  }

  double previous(int slot) {
    return samples.previous()[slot];
  }

  /** Within the window. */
  double demand(int slot) {
    return samples.demand()[slot];
  }
}
