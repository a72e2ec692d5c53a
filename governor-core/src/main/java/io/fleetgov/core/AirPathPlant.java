package io.fleetgov.core;

import io.fleetgov.core.internal.Lazy;
import io.fleetgov.core.internal.airpath.AirPathConstants;
import io.fleetgov.core.internal.airpath.AirPathDynamics;
import io.fleetgov.core.internal.airpath.AirPathKernels;
import io.fleetgov.core.internal.airpath.AirPathParameters;
import io.fleetgov.core.internal.airpath.AirPathSpec;
import io.fleetgov.core.internal.airpath.AirPathTraits;
import io.fleetgov.core.internal.airpath.EquippedDynamics;
import io.fleetgov.core.internal.kernel.KernelSource;
import io.fleetgov.core.internal.plant.PlantCheck;
import java.util.Map;
import java.util.Optional;

/**
 * A fuel cell's air path under its compressor controller. The command is the stack current in A.
 *
 * <p>The state is cathode pressure (Pa), compressor speed (rad/s), supply-manifold pressure (Pa)
 * and the controller's integral of the flow error (kg). The constraints are oxygen starvation,
 * compressor surge and choke. {@code docs/design/method.md} has the equations.
 */
public final class AirPathPlant implements Plant {
  private final AirPathParameters parameters;
  private final AirPathConstants constants;
  private final PlantSpec spec;
  private final AirPathTraits traits;
  private final Lazy<Optional<KernelSource>> kernels;

  /** The plant of the paper, with Pukrushpan's parameters. */
  public AirPathPlant() {
    this(Map.of());
  }

  /**
   * The same with some parameters changed, by their names in a parameter file.
   *
   * @throws IllegalArgumentException for an unknown name or a value out of range, and for a plant
   *     that has no admissible steady state, is unstable, or is too stiff for its step
   */
  public AirPathPlant(Map<String, Double> changes) {
    parameters = new AirPathParameters(changes);
    constants = new AirPathConstants(parameters);
    spec = AirPathSpec.of(parameters, constants);
    traits = new AirPathTraits(spec, parameters, constants);
    kernels = new Lazy<>(() -> AirPathKernels.of(this, constants, parameters.areDefaults()));
    if (!parameters.areDefaults()) {
      PlantCheck.requireGovernable(this);
    }
  }

  /** Every parameter by its name. */
  public Map<String, Double> parameters() {
    return parameters.toMap();
  }

  @Override
  public Optional<Uncertainty> uncertainty() {
    return Optional.of(AirPathSpec.uncertainty(parameters, spec));
  }

  @Override
  public PlantSpec spec() {
    return spec;
  }

  @Override
  public Dynamics newDynamics() {
    return new EquippedDynamics(constants, kernels::get, traits);
  }

  @Override
  public double[] equilibrium(double command) {
    return new AirPathDynamics(constants).equilibrium(command);
  }
}
