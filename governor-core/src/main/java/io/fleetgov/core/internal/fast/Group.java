package io.fleetgov.core.internal.fast;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.kernel.Kernel;
import io.fleetgov.core.internal.kernel.KernelSource;

/** Samples of one batch that are decided together, each in a <em>slot</em>. */
final class Group {
  /** A linearisation takes two lanes. */
  static final int SLOTS = Kernel.LANES / 2;

  final PlantSpec spec;
  final KernelSource source;

  private final Kernel scalarKernel;
  private final Kernel batchKernel;
  private final SampleBatch samples;
  private final int[] rows = new int[SLOTS];
  private final double[] state;
  private Kernel kernel;
  private int size;

  Group(PlantSpec spec, KernelSource source) {
    this.spec = spec;
    this.source = source;
    scalarKernel = source.newScalarKernel(spec.stepS());
    batchKernel = source.newBatchKernel(spec.stepS());
    kernel = scalarKernel;
    samples = new SampleBatch(spec, SLOTS);
    state = new double[spec.stateCount()];
  }

  void clear() {
    size = 0;
  }

  void add(SampleBatch batch, int row) {
    kernel = batch.size() == 1 ? scalarKernel : batchKernel;
    batch.copyState(row, state);
    samples.set(size, state, batch.previous()[row], spec.window().clamp(batch.demand()[row]));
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

  /** The slot's place in its batch. */
  int row(int slot) {
    return rows[slot];
  }

  /** Valid until the next call. */
  double[] state(int slot) {
    samples.copyState(slot, state);
    return state;
  }

  double previous(int slot) {
    return samples.previous()[slot];
  }

  /** Within the window. */
  double demand(int slot) {
    return samples.demand()[slot];
  }

  /**
   * Eq. 5 in the textbook governor's expression, so that equal verdicts give a command of the same
   * bits.
   */
  double command(int slot, double kappa) {
    return previous(slot) + kappa * (demand(slot) - previous(slot));
  }

  /** Bounds the kernel's error. A value nearer to 0 than this may have the wrong sign. */
  double errorBound(int constraint) {
    return Kernel.ERROR_SHARE_OF_TOLERANCE * spec.constraints().get(constraint).tolerance();
  }
}
