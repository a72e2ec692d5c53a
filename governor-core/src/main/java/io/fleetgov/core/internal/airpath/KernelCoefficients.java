package io.fleetgov.core.internal.airpath;

import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.kernel.Polynomial;

/**
 * The air path's equations rearranged for a kernel, with polynomials for {@code pow} and {@code
 * exp}:
 *
 * <pre>
 * t = tSlope sqrt(p_sm) + tOffset           h = head(t)
 * u = beta(omega) (h / (omega^2 psi(omega)) - 1) + uOffset
 * q = phi(omega) (1 - decay(u)^16)          W = q omega
 * </pre>
 *
 * <p>{@code head} and {@code decay} are fitted for {@code t} and {@code u} from -1 to 1. The other
 * polynomials are the map's own.
 */
public final class KernelCoefficients {
  /**
   * The paper's map is fitted up to here. Beyond, predictions turn unstable and magnify any error.
   */
  private static final double PAPERS_TOP_RAD_S = 11_000;

  /** Wider than the paper's envelope, which a prediction may leave. */
  private static final Interval PRESSURES_PA = new Interval(100e3, 400e3);

  /** Of {@code beta (Psi / Psi_max - 1)}. Above 0 the flow runs backwards. */
  static final Interval EXPONENTS = new Interval(-15, 1);

  final Interval manifoldPa;
  public final double maxSpeedRadS;
  public final double tSlope;
  public final double tOffset;
  public final double uOffset;

  /** Degree 11. A power of the root is far smoother than one of the pressure itself. */
  public final Polynomial head;

  /** Degree 9. */
  public final Polynomial decay;

  public final Polynomial phi;
  public final Polynomial beta;
  public final Polynomial psi;

  // p_ca' = cathodeDrive + cathodeByCathode p_ca + cathodeByManifold p_sm
  public final double cathodeByCathode;
  public final double cathodeByManifold;

  // omega' = speedDrive + speedByIntegrator z + speedBySpeed omega
  //     + speedByFlow W + speedByLoad h q
  public final double speedByIntegrator;
  public final double speedBySpeed;
  public final double speedByFlow;
  public final double speedByLoad;

  // p_sm' = (manifoldGain + manifoldGainByHead h) (W + inletByDrop (p_sm - p_ca))
  public final double manifoldGain;
  public final double manifoldGainByHead;
  public final double inletByDrop;

  // starvation = minOxygenRatio + starvationByDrop (p_sm - p_ca)
  public final double minOxygenRatio;

  // surge = surgeByFlow W + surgeOffset + p_sm, and choke = chokeByFlow W + chokeOffset - p_sm
  public final double surgeByFlow;
  public final double surgeOffset;
  public final double chokeByFlow;
  public final double chokeOffset;

  final AirPathConstants constants;

  /** Whether samples have a bias on p_ca' after their state. */
  final boolean biased;

  KernelCoefficients(AirPathConstants c, PlantSpec plant, boolean biased) {
    this.biased = biased;
    constants = c;
    maxSpeedRadS =
        Math.min(
            c.speedScale * PAPERS_TOP_RAD_S,
            plant.states().get(AirPathDynamics.OMEGA).envelope().max());
    Interval envelopePa = plant.states().get(AirPathDynamics.P_SM).envelope();
    manifoldPa =
        new Interval(
            Math.min(PRESSURES_PA.min(), envelopePa.min()),
            Math.max(PRESSURES_PA.max(), envelopePa.max()));
    Interval roots = new Interval(Math.sqrt(manifoldPa.min()), Math.sqrt(manifoldPa.max()));
    tSlope = 2 / (roots.max() - roots.min());
    tOffset = -tSlope * roots.at(0.5);
    head =
        Polynomial.fit(
            t -> StrictMath.pow(roots.at((t + 1) / 2) / Math.sqrt(c.ambientPa), 2 * c.c9) - 1, 11);
    double uSlope = 2 / (EXPONENTS.max() - EXPONENTS.min());
    uOffset = -uSlope * EXPONENTS.at(0.5);
    decay = Polynomial.fit(u -> StrictMath.exp(EXPONENTS.at((u + 1) / 2) / 16), 9);
    double machPerSpeed = c.tipRadiusM / c.soundSpeedMS;
    phi = Polynomial.scaled(c.phiMax, machPerSpeed, c.flowScale * c.tipRadiusM);
    beta = Polynomial.scaled(c.beta, machPerSpeed, uSlope);
    psi = Polynomial.scaled(c.psiMax, machPerSpeed, c.tipRadiusM * c.tipRadiusM / c.headScale);
    cathodeByCathode = -c.mu1;
    cathodeByManifold = c.mu2;
    speedByIntegrator = c.c10 * c.ki;
    speedBySpeed = -c.c6;
    speedByFlow = -c.c10 * c.kp;
    speedByLoad = -c.c7;
    manifoldGain = c.c11;
    manifoldGainByHead = c.c11 * c.c12;
    inletByDrop = -c.c14;
    minOxygenRatio = c.minOxygenRatio;
    surgeByFlow = -c.ambientPa * c.surgeSlope;
    surgeOffset = -c.ambientPa * c.surgeOffset;
    chokeByFlow = c.ambientPa * c.chokeSlope;
    chokeOffset = c.ambientPa * c.chokeOffset;
  }
}
