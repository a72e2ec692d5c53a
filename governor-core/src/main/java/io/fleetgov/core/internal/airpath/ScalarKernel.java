package io.fleetgov.core.internal.airpath;

import static io.fleetgov.core.internal.airpath.AirPathDynamics.CHOKE;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.STARVATION;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.SURGE;
import static java.lang.Math.fma;

import io.fleetgov.core.internal.kernel.Polynomial;

/** The air path in plain Java. The vector kernel repeats each operation, in the same order. */
final class ScalarKernel extends AirPathKernel {
  ScalarKernel(KernelCoefficients coefficients, double stepS) {
    super(coefficients, stepS);
  }

  @Override
  protected void compressor(int lanes) {
    for (int i = 0; i < lanes; i++) {
      double w = data[STAGE + SPEED + i];
      double h = head(data[STAGE + MANIFOLD + i]);
      data[H + i] = h;
      data[Q + i] = flowBySpeed(w, exponent(w, h));
    }
  }

  private double head(double manifold) {
    Polynomial p = k.head;
    double t = fma(Math.sqrt(manifold), k.tSlope, k.tOffset);
    double t2 = t * t;
    double t4 = t2 * t2;
    double low = fma(fma(t, p.c3(), p.c2()), t2, fma(t, p.c1(), p.c0()));
    double middle = fma(fma(t, p.c7(), p.c6()), t2, fma(t, p.c5(), p.c4()));
    double high = fma(fma(t, p.c11(), p.c10()), t2, fma(t, p.c9(), p.c8()));
    return t2 > 1 ? Double.NaN : fma(fma(high, t4, middle), t4, low);
  }

  private double exponent(double w, double h) {
    Polynomial p = k.psi;
    double psi =
        fma(fma(fma(fma(fma(w, p.c5(), p.c4()), w, p.c3()), w, p.c2()), w, p.c1()), w, p.c0());
    double beta = fma(fma(w, k.beta.c2(), k.beta.c1()), w, k.beta.c0());
    return w > k.maxSpeedRadS ? Double.NaN : fma(beta / (w * w * psi), h, k.uOffset - beta);
  }

  private double flowBySpeed(double w, double u) {
    Polynomial p = k.decay;
    double u2 = u * u;
    double u4 = u2 * u2;
    double low = fma(fma(u, p.c3(), p.c2()), u2, fma(u, p.c1(), p.c0()));
    double middle = fma(fma(u, p.c7(), p.c6()), u2, fma(u, p.c5(), p.c4()));
    double decay = fma(fma(fma(u, p.c9(), p.c8()), u4, middle), u4, low);
    decay *= decay;
    decay *= decay;
    decay *= decay;
    Polynomial f = k.phi;
    double phi = fma(fma(fma(fma(w, f.c4(), f.c3()), w, f.c2()), w, f.c1()), w, f.c0());
    return u2 > 1 ? Double.NaN : phi - (phi * decay) * decay;
  }

  @Override
  protected void constraints(int lanes, double[][] values) {
    for (int i = 0; i < lanes; i++) {
      double manifold = data[STAGE + MANIFOLD + i];
      double flow = data[Q + i] * data[STAGE + SPEED + i];
      double drop = manifold - data[STAGE + CATHODE + i];
      keep(values, STARVATION, i, fma(drop, data[STARVATION_BY_DROP + i], k.minOxygenRatio));
      keep(values, SURGE, i, fma(flow, k.surgeByFlow, k.surgeOffset) + manifold);
      keep(values, CHOKE, i, fma(flow, k.chokeByFlow, k.chokeOffset) - manifold);
    }
  }

  private void keep(double[][] values, int constraint, int i, double value) {
    values[constraint][i] = value;
    if (value > data[PEAKS + constraint * COLUMN + i]) {
      data[PEAKS + constraint * COLUMN + i] = value;
    }
  }

  @Override
  protected void rates(int lanes, double weightS, double reachS) {
    for (int i = 0; i < lanes; i++) {
      double cathode = data[STAGE + CATHODE + i];
      double w = data[STAGE + SPEED + i];
      double manifold = data[STAGE + MANIFOLD + i];
      double h = data[H + i];
      double q = data[Q + i];
      double flow = q * w;
      double filling = fma(cathode, k.cathodeByCathode, data[CATHODE_DRIVE + i]);
      double drive = fma(data[STAGE + INTEGRATOR + i], k.speedByIntegrator, data[SPEED_DRIVE + i]);
      double load = fma(h, k.speedByLoad, w * k.speedByFlow);
      double gain = fma(h, k.manifoldGainByHead, k.manifoldGain);
      advance(CATHODE + i, fma(manifold, k.cathodeByManifold, filling), weightS, reachS);
      advance(SPEED + i, fma(q, load, fma(w, k.speedBySpeed, drive)), weightS, reachS);
      advance(MANIFOLD + i, gain * fma(manifold - cathode, k.inletByDrop, flow), weightS, reachS);
      advance(INTEGRATOR + i, data[TARGET_FLOW + i] - flow, weightS, reachS);
    }
  }

  private void advance(int place, double rate, double weightS, double reachS) {
    data[STAGE + place] = fma(rate, reachS, data[START + place]);
    data[NEXT + place] = fma(rate, weightS, data[NEXT + place]);
  }

  @Override
  protected void beginStep(int lanes) {
    for (int i = 0; i < lanes; i++) {
      for (int place = i; place < 4 * COLUMN; place += COLUMN) {
        data[START + place] = data[NEXT + place];
        data[STAGE + place] = data[NEXT + place];
      }
    }
  }
}
