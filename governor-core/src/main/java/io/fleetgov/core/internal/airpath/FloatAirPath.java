package io.fleetgov.core.internal.airpath;

import static io.fleetgov.core.internal.airpath.AirPathDynamics.CHOKE;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.INTEGRATOR;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.OMEGA;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.P_CA;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.P_SM;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.STARVATION;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.SURGE;
import static java.lang.Math.fma;

import io.fleetgov.core.Interval;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Constants;
import io.fleetgov.core.internal.kernel.KernelSurvey;
import io.fleetgov.core.internal.kernel.Polynomial;
import java.util.Arrays;

/**
 * The air path's step as the C library takes it in {@code float}, operation for operation. With it,
 * an export measures the rounding of any plant with no C compiler at hand. A test holds it to the
 * bits of {@code ecu/fleetgov_air_path.c}. It belongs to one thread.
 */
public final class FloatAirPath {
  private static final int HEAD_DEGREE = 7;

  /** Of the envelope's top: how fast a wheel may be predicted to turn whose map is its own. */
  private static final double OWN_MAP_OVERSPEED = 1.1;

  /** Of {@code 2^r}, for {@code |r| <= 1/2}. */
  private static final double[] POWER_OF_TWO = {
    1.00000007, 6.93146967e-1, 2.40221197e-1, 5.55071327e-2, 9.67554133e-3, 1.32764720e-3
  };

  private static final float[] STAGE_WEIGHTS = {1, 2, 2, 1};
  private static final float[] NEXT_NODES = {0.5f, 0.5f, 1, 0};

  private final AirPathConstants c;
  private final KernelCoefficients k;
  private final float stepS;
  private final Interval speedRadS;
  private final double middleRadS;
  private final double[] head;
  private final double[] phi;
  private final double[] beta;
  private final double[] psi;

  private final float[] at = new float[4];
  private final float[] sum = new float[4];
  private final float[] rate = new float[4];

  public FloatAirPath(AirPathConstants constants, PlantSpec plant) {
    c = constants;
    k = new KernelCoefficients(c, plant, false);
    stepS = (float) plant.stepS();
    Interval envelope = plant.states().get(OMEGA).envelope();
    // The kernel's top, unless the plant rests so near it that it could not be governed there.
    boolean fits =
        KernelSurvey.OVERSHOOT * new AirPathDynamics(c).equilibrium(plant.window().max())[OMEGA]
            <= k.maxSpeedRadS;
    speedRadS =
        new Interval(
            envelope.min() / 2, fits ? k.maxSpeedRadS : OWN_MAP_OVERSPEED * envelope.max());
    middleRadS = (float) envelope.at(0.5);
    Polynomial h =
        Polynomial.fit(
            t -> StrictMath.pow((t - k.tOffset) / k.tSlope / Math.sqrt(c.ambientPa), 2 * c.c9) - 1,
            HEAD_DEGREE);
    head = new double[] {h.c0(), h.c1(), h.c2(), h.c3(), h.c4(), h.c5(), h.c6(), h.c7()};
    phi = aboutMiddle(c.phiMax, c.flowScale * c.tipRadiusM);
    beta = aboutMiddle(c.beta, 1);
    psi = aboutMiddle(c.psiMax, c.tipRadiusM * c.tipRadiusM / c.headScale);
  }

  /** A polynomial in the Mach number, as one in {@code omega - middle}, whose terms cancel less. */
  private double[] aboutMiddle(double[] byMach, double factor) {
    double[] p = new double[byMach.length];
    Arrays.setAll(
        p, power -> factor * byMach[power] * StrictMath.pow(c.tipRadiusM / c.soundSpeedMS, power));
    for (int done = 0; done < p.length; done++) {
      for (int power = p.length - 2; power >= done; power--) {
        p[power] += middleRadS * p[power + 1];
      }
    }
    return p;
  }

  /** The C library's {@code fleetgov_equations}. */
  public Constants describe() {
    return new Constants()
        .with("root_slope", k.tSlope)
        .with("root_offset", k.tOffset)
        .with("head", head)
        .with("middle_rad_s", middleRadS)
        .with("phi", phi)
        .with("beta", beta)
        .with("psi", psi)
        .with("mu1", c.mu1)
        .with("mu2", c.mu2)
        .with("mu3", c.mu3)
        .with("mu4", c.mu4)
        .with("mu5", c.mu5)
        .with("c6", c.c6)
        .with("c7", c.c7)
        .with("c9", c.c9)
        .with("c10", c.c10)
        .with("c11", c.c11)
        .with("c11_c12", k.manifoldGainByHead)
        .with("c14", c.c14)
        .with("c15", c.c15)
        .with("c16", c.c16)
        .with("c17", c.c17)
        .with("g1", c.g1)
        .with("g2", c.g2)
        .with("kp", c.kp)
        .with("ki", c.ki)
        .with("ambient_pa", c.ambientPa)
        .with("choked_pa", c.chokedPa)
        .with("idle_a", c.idleA)
        .with("min_oxygen_ratio", c.minOxygenRatio)
        .with("surge_by_flow", -k.surgeByFlow)
        .with("surge_offset_pa", -k.surgeOffset)
        .with("choke_by_flow", k.chokeByFlow)
        .with("choke_offset_pa", k.chokeOffset)
        .with("manifold_pa", k.manifoldPa)
        .with("speed_rad_s", speedRadS)
        .with("exponent", KernelCoefficients.EXPONENTS);
  }

  /** Whether a prediction may go on from a state. */
  public boolean covers(float[] x) {
    return k.manifoldPa.contains(x[P_SM]) && speedRadS.contains(x[OMEGA]);
  }

  /** Advances the state in place, and writes the constraints' values before the step. */
  public void step(float[] x, float command, float bias, float[] values) {
    System.arraycopy(x, 0, at, 0, at.length);
    Arrays.fill(sum, 0);
    for (int stage = 0; stage < STAGE_WEIGHTS.length; stage++) {
      float flow = findRates(command, bias);
      if (stage == 0) {
        values[STARVATION] =
            fma(
                -((float) c.c17 / ((float) c.c16 * command)),
                x[P_SM] - x[P_CA],
                (float) c.minOxygenRatio);
        values[SURGE] = x[P_SM] - fma((float) -k.surgeByFlow, flow, (float) -k.surgeOffset);
        values[CHOKE] = fma((float) k.chokeByFlow, flow, (float) k.chokeOffset) - x[P_SM];
      }
      for (int i = 0; i < x.length; i++) {
        sum[i] = fma(STAGE_WEIGHTS[stage], rate[i], sum[i]);
        at[i] = fma(NEXT_NODES[stage] * stepS, rate[i], x[i]);
      }
    }
    for (int i = 0; i < x.length; i++) {
      x[i] = fma(stepS / 6, sum[i], x[i]);
    }
  }

  /** Returns the flow. */
  private float findRates(float command, float bias) {
    float omega = at[OMEGA];
    float h =
        horner(
            head, fma((float) k.tSlope, (float) Math.sqrt(Math.abs(at[P_SM])), (float) k.tOffset));
    float s = omega - (float) middleRadS;
    float betaHere = horner(beta, s);
    float phiHere = horner(phi, s);
    float q =
        phiHere - phiHere * exp(fma(betaHere / (omega * omega * horner(psi, s)), h, -betaHere));
    float flow = q * omega;

    float air = Math.max(command, (float) c.idleA);
    float below = (float) c.chokedPa - at[P_CA];
    float cathode = fma((float) -c.mu4, command, (float) c.mu3) + bias;
    rate[P_CA] = fma((float) c.mu2, at[P_SM], fma((float) -c.mu1, at[P_CA], cathode));
    if (below > 0) {
      rate[P_CA] = fma((float) c.mu5 * below, below * below, rate[P_CA]);
    }
    rate[INTEGRATOR] = (float) c.c15 * air - flow;
    float voltage =
        fma(
            (float) c.ki,
            at[INTEGRATOR],
            fma((float) c.kp, rate[INTEGRATOR], fma((float) c.g1, air, (float) c.g2)));
    rate[OMEGA] = fma(-((float) c.c7 * h), q, fma((float) -c.c6, omega, (float) c.c10 * voltage));
    rate[P_SM] =
        fma((float) k.manifoldGainByHead, h, (float) c.c11)
            * fma((float) -c.c14, at[P_SM] - at[P_CA], flow);
    return flow;
  }

  private static float horner(double[] coefficients, float x) {
    float value = (float) coefficients[coefficients.length - 1];
    for (int power = coefficients.length - 2; power >= 0; power--) {
      value = fma(value, x, (float) coefficients[power]);
    }
    return value;
  }

  private static float exp(float x) {
    float t = x * 1.442695f;
    if (!(Math.abs(t) < 120)) {
      t = t > 0 ? 120 : -120;
    }
    int exponent = (int) (t + 127.5f);
    return Float.intBitsToFloat(exponent << 23) * horner(POWER_OF_TWO, t - (exponent - 127));
  }
}
