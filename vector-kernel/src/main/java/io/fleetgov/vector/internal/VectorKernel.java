package io.fleetgov.vector.internal;

import static io.fleetgov.core.internal.airpath.AirPathDynamics.CHOKE;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.STARVATION;
import static io.fleetgov.core.internal.airpath.AirPathDynamics.SURGE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;

import io.fleetgov.core.internal.airpath.AirPathKernel;
import io.fleetgov.core.internal.airpath.KernelCoefficients;
import io.fleetgov.core.internal.kernel.Polynomial;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The scalar kernel's operations, in the same order, on vectors. A last, part-filled vector also
 * works on lanes that nobody reads.
 *
 * <p>No vector may pass through a method of ours, and the species must stay a constant: the
 * compiler would otherwise put vectors on the heap, which is tens of times slower.
 */
final class VectorKernel extends AirPathKernel {
  static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;

  VectorKernel(KernelCoefficients coefficients, double stepS) {
    super(coefficients, stepS);
  }

  @Override
  protected void compressor(int lanes) {
    head(lanes);
    exponent(lanes);
    flowBySpeed(lanes);
  }

  private void head(int lanes) {
    Polynomial p = k.head;
    for (int i = 0; i < lanes; i += S.length()) {
      DoubleVector t =
          fromArray(S, data, STAGE + MANIFOLD + i)
              .sqrt()
              .fma(broadcast(S, k.tSlope), broadcast(S, k.tOffset));
      DoubleVector t2 = t.mul(t);
      DoubleVector t4 = t2.mul(t2);
      DoubleVector low =
          t.fma(broadcast(S, p.c3()), broadcast(S, p.c2()))
              .fma(t2, t.fma(broadcast(S, p.c1()), broadcast(S, p.c0())));
      DoubleVector middle =
          t.fma(broadcast(S, p.c7()), broadcast(S, p.c6()))
              .fma(t2, t.fma(broadcast(S, p.c5()), broadcast(S, p.c4())));
      DoubleVector high =
          t.fma(broadcast(S, p.c11()), broadcast(S, p.c10()))
              .fma(t2, t.fma(broadcast(S, p.c9()), broadcast(S, p.c8())));
      high.fma(t4, middle)
          .fma(t4, low)
          .blend(broadcast(S, Double.NaN), t2.compare(GT, broadcast(S, 1.0)))
          .intoArray(data, H + i);
    }
  }

  private void exponent(int lanes) {
    Polynomial p = k.psi;
    for (int i = 0; i < lanes; i += S.length()) {
      DoubleVector w = fromArray(S, data, STAGE + SPEED + i);
      DoubleVector psi =
          w.fma(broadcast(S, p.c5()), broadcast(S, p.c4()))
              .fma(w, broadcast(S, p.c3()))
              .fma(w, broadcast(S, p.c2()))
              .fma(w, broadcast(S, p.c1()))
              .fma(w, broadcast(S, p.c0()));
      DoubleVector beta =
          w.fma(broadcast(S, k.beta.c2()), broadcast(S, k.beta.c1()))
              .fma(w, broadcast(S, k.beta.c0()));
      beta.div(w.mul(w).mul(psi))
          .fma(fromArray(S, data, H + i), broadcast(S, k.uOffset).sub(beta))
          .blend(broadcast(S, Double.NaN), w.compare(GT, broadcast(S, k.maxSpeedRadS)))
          .intoArray(data, U + i);
    }
  }

  private void flowBySpeed(int lanes) {
    Polynomial p = k.decay;
    Polynomial f = k.phi;
    for (int i = 0; i < lanes; i += S.length()) {
      DoubleVector u = fromArray(S, data, U + i);
      DoubleVector u2 = u.mul(u);
      DoubleVector u4 = u2.mul(u2);
      DoubleVector low =
          u.fma(broadcast(S, p.c3()), broadcast(S, p.c2()))
              .fma(u2, u.fma(broadcast(S, p.c1()), broadcast(S, p.c0())));
      DoubleVector middle =
          u.fma(broadcast(S, p.c7()), broadcast(S, p.c6()))
              .fma(u2, u.fma(broadcast(S, p.c5()), broadcast(S, p.c4())));
      DoubleVector decay =
          u.fma(broadcast(S, p.c9()), broadcast(S, p.c8())).fma(u4, middle).fma(u4, low);
      decay = decay.mul(decay);
      decay = decay.mul(decay);
      decay = decay.mul(decay);
      DoubleVector w = fromArray(S, data, STAGE + SPEED + i);
      DoubleVector phi =
          w.fma(broadcast(S, f.c4()), broadcast(S, f.c3()))
              .fma(w, broadcast(S, f.c2()))
              .fma(w, broadcast(S, f.c1()))
              .fma(w, broadcast(S, f.c0()));
      phi.sub(phi.mul(decay).mul(decay))
          .blend(broadcast(S, Double.NaN), u2.compare(GT, broadcast(S, 1.0)))
          .intoArray(data, Q + i);
    }
  }

  @Override
  protected void constraints(int lanes, double[][] values) {
    for (int i = 0; i < lanes; i += S.length()) {
      DoubleVector manifold = fromArray(S, data, STAGE + MANIFOLD + i);
      DoubleVector flow = fromArray(S, data, Q + i).mul(fromArray(S, data, STAGE + SPEED + i));
      manifold
          .sub(fromArray(S, data, STAGE + CATHODE + i))
          .fma(fromArray(S, data, STARVATION_BY_DROP + i), broadcast(S, k.minOxygenRatio))
          .intoArray(values[STARVATION], i);
      flow.fma(broadcast(S, k.surgeByFlow), broadcast(S, k.surgeOffset))
          .add(manifold)
          .intoArray(values[SURGE], i);
      flow.fma(broadcast(S, k.chokeByFlow), broadcast(S, k.chokeOffset))
          .sub(manifold)
          .intoArray(values[CHOKE], i);
    }
    for (int constraint = 0; constraint < values.length; constraint++) {
      raisePeaks(lanes, values[constraint], PEAKS + constraint * COLUMN);
    }
  }

  private void raisePeaks(int lanes, double[] values, int peaks) {
    for (int i = 0; i < lanes; i += S.length()) {
      DoubleVector value = fromArray(S, values, i);
      DoubleVector peak = fromArray(S, data, peaks + i);
      peak.blend(value, value.compare(GT, peak)).intoArray(data, peaks + i);
    }
  }

  @Override
  protected void rates(int lanes, double weightS, double reachS) {
    DoubleVector weight = broadcast(S, weightS);
    DoubleVector reach = broadcast(S, reachS);
    for (int i = 0; i < lanes; i += S.length()) {
      DoubleVector cathode = fromArray(S, data, STAGE + CATHODE + i);
      DoubleVector w = fromArray(S, data, STAGE + SPEED + i);
      DoubleVector manifold = fromArray(S, data, STAGE + MANIFOLD + i);
      DoubleVector h = fromArray(S, data, H + i);
      DoubleVector q = fromArray(S, data, Q + i);
      DoubleVector flow = q.mul(w);
      DoubleVector filling =
          cathode.fma(broadcast(S, k.cathodeByCathode), fromArray(S, data, CATHODE_DRIVE + i));
      DoubleVector drive =
          fromArray(S, data, STAGE + INTEGRATOR + i)
              .fma(broadcast(S, k.speedByIntegrator), fromArray(S, data, SPEED_DRIVE + i));
      DoubleVector load = h.fma(broadcast(S, k.speedByLoad), w.mul(broadcast(S, k.speedByFlow)));
      DoubleVector gain = h.fma(broadcast(S, k.manifoldGainByHead), broadcast(S, k.manifoldGain));

      DoubleVector rate = manifold.fma(broadcast(S, k.cathodeByManifold), filling);
      rate.fma(reach, fromArray(S, data, START + CATHODE + i)).intoArray(data, STAGE + CATHODE + i);
      rate.fma(weight, fromArray(S, data, NEXT + CATHODE + i)).intoArray(data, NEXT + CATHODE + i);
      rate = q.fma(load, w.fma(broadcast(S, k.speedBySpeed), drive));
      rate.fma(reach, fromArray(S, data, START + SPEED + i)).intoArray(data, STAGE + SPEED + i);
      rate.fma(weight, fromArray(S, data, NEXT + SPEED + i)).intoArray(data, NEXT + SPEED + i);
      rate = gain.mul(manifold.sub(cathode).fma(broadcast(S, k.inletByDrop), flow));
      rate.fma(reach, fromArray(S, data, START + MANIFOLD + i))
          .intoArray(data, STAGE + MANIFOLD + i);
      rate.fma(weight, fromArray(S, data, NEXT + MANIFOLD + i))
          .intoArray(data, NEXT + MANIFOLD + i);
      rate = fromArray(S, data, TARGET_FLOW + i).sub(flow);
      rate.fma(reach, fromArray(S, data, START + INTEGRATOR + i))
          .intoArray(data, STAGE + INTEGRATOR + i);
      rate.fma(weight, fromArray(S, data, NEXT + INTEGRATOR + i))
          .intoArray(data, NEXT + INTEGRATOR + i);
    }
  }

  @Override
  protected void beginStep(int lanes) {
    for (int column = 0; column < 4 * COLUMN; column += COLUMN) {
      for (int place = column; place < column + lanes; place += S.length()) {
        DoubleVector next = fromArray(S, data, NEXT + place);
        next.intoArray(data, START + place);
        next.intoArray(data, STAGE + place);
      }
    }
  }
}
