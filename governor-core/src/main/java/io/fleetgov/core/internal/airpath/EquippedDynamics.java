package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.internal.kernel.HasKernels;
import io.fleetgov.core.internal.kernel.KernelSource;
import io.fleetgov.core.internal.traits.HasTraits;
import io.fleetgov.core.internal.traits.PlantTraits;
import java.util.Optional;
import java.util.function.Supplier;

/** The air path's equations, with the kernels and traits that only a whole plant has. */
public final class EquippedDynamics extends AirPathDynamics implements HasKernels, HasTraits {
  private final Supplier<Optional<KernelSource>> kernels;
  private final PlantTraits traits;

  public EquippedDynamics(
      AirPathConstants constants, Supplier<Optional<KernelSource>> kernels, PlantTraits traits) {
    super(constants);
    this.kernels = kernels;
    this.traits = traits;
  }

  @Override
  public Optional<KernelSource> kernels() {
    return kernels.get();
  }

  @Override
  public PlantTraits traits() {
    return traits;
  }
}
