package io.fleetgov.core.internal.airpath;

import static io.fleetgov.core.internal.airpath.AirPathConstants.FARADAY_C_MOL;
import static io.fleetgov.core.internal.airpath.AirPathConstants.GAS_J_MOL_K;
import static io.fleetgov.core.internal.airpath.AirPathConstants.OXYGEN_KG_MOL;

/**
 * The equations of Pukrushpan, Stefanopoulou and Peng's nine-state model, under the paper's
 * controller, whose integrator is a tenth state. It shares the reduced plant's parameters. For one
 * thread.
 */
final class NineState {
  // Masses in kg, pressures in Pa, and the speed in rad/s.
  static final int OXYGEN = 0;
  static final int HYDROGEN = 1;
  static final int NITROGEN = 2;
  static final int OMEGA = 3;
  static final int P_SM = 4;
  static final int MANIFOLD_AIR = 5;
  static final int ANODE_WATER = 6;
  static final int CATHODE_WATER = 7;
  static final int P_RM = 8;
  static final int INTEGRATOR = 9;
  static final int SIZE = 10;

  private static final double OXYGEN_J_KG_K = 259.8;
  private static final double NITROGEN_J_KG_K = 296.8;
  private static final double RETURN_VOLUME_M3 = 0.005;
  private static final double OUTLET_KG_S_PA = 2.1776317e-6;

  /** The map's efficiency at 191 A is 0.79, which the reduced model rounds to 0.8. */
  private static final double EFFICIENCY_RATIO = 0.79 / 0.8;

  private final AirPathParameters p;
  private final AirPathConstants c;
  private final CompressorMap map;
  private final Anode anode;
  private final double stackK;
  private final double ambientK;
  private final double gamma;
  private final double airJKgK;
  private final double oxygenShare;
  private final double cells;
  private final double saturationPa;
  private final double ambientVapourPa;
  private final double vapourOverAir;
  private final double wetOverDry;
  private final double criticalRatio;

  /** {@code T / V_ca}, which turns a mass times its gas constant into a pressure. */
  private final double cathodeKM3;

  NineState(AirPathParameters p, Climate climate) {
    this.p = p;
    c = new AirPathConstants(p);
    map = new CompressorMap(c);
    stackK = climate.stackTemperatureK();
    ambientK = p.get(AirPathParameter.AMBIENT_TEMPERATURE_K);
    gamma = p.get(AirPathParameter.AIR_HEAT_CAPACITY_RATIO);
    airJKgK = p.get(AirPathParameter.AIR_GAS_CONSTANT_J_KG_K);
    oxygenShare = p.get(AirPathParameter.OXYGEN_MASS_FRACTION);
    cells = p.get(AirPathParameter.CELLS);
    anode = new Anode(cells, stackK);
    saturationPa = AirPathParameters.saturationPa(stackK);
    ambientVapourPa = climate.humidity() * AirPathParameters.saturationPa(ambientK);
    vapourOverAir = Anode.VAPOUR_KG_MOL / p.get(AirPathParameter.AIR_MOLAR_MASS_KG_MOL);
    wetOverDry = 1 + vapourOverAir * ambientVapourPa / (c.ambientPa - ambientVapourPa);
    criticalRatio = Math.pow(2 / (gamma + 1), gamma / (gamma - 1));
    cathodeKM3 = stackK / p.get(AirPathParameter.CATHODE_VOLUME_M3);
  }

  void rates(double[] x, double currentA, double[] rates) {
    double inletFlow = inletFlow(x);
    supplyRates(x, currentA, inletFlow, rates);

    // The cooler and the humidifier bring the air to the stack's temperature, saturated.
    double dryFlow = inletFlow / wetOverDry;
    double vapourIn =
        dryFlow * vapourOverAir * saturationPa / (x[P_SM] * (1 - ambientVapourPa / c.ambientPa));
    double vapourKg = vapourKg(x);
    double crossing = anode.rates(x, currentA, vapourKg / saturatedKg(), rates);
    double outflow = OUTLET_KG_S_PA * (cathodePa(x) - x[P_RM]);
    double leavingShare = outflow / (x[OXYGEN] + x[NITROGEN] + vapourKg);
    double waterMade = Anode.VAPOUR_KG_MOL * cells * currentA / (2 * FARADAY_C_MOL);
    rates[OXYGEN] = oxygenShare * dryFlow - leavingShare * x[OXYGEN] - oxygenUsed(currentA);
    rates[NITROGEN] = (1 - oxygenShare) * dryFlow - leavingShare * x[NITROGEN];
    rates[CATHODE_WATER] = vapourIn - leavingShare * vapourKg + waterMade + crossing;
    rates[P_RM] = airJKgK * stackK / RETURN_VOLUME_M3 * (outflow - throttleFlow(x[P_RM]));
  }

  /** The controller, the motor, the compressor and the supply manifold. */
  private void supplyRates(double[] x, double currentA, double inletFlow, double[] rates) {
    double flow = map.flowAt(x[OMEGA], x[P_SM]);
    double heatingK = heatingK();
    double voltage = c.motorVoltage(currentA, flow, x[INTEGRATOR]);
    double loadW = p.get(AirPathParameter.AIR_HEAT_CAPACITY_J_KG_K) * heatingK * flow;
    double volumeM3 = p.get(AirPathParameter.MANIFOLD_VOLUME_M3);
    double manifoldK = x[P_SM] * volumeM3 / (x[MANIFOLD_AIR] * airJKgK);
    rates[INTEGRATOR] = c.flowError(currentA, flow);
    // omega' = (eta_cm k_t (v_cm - k_v omega) / R_cm - P_cp / omega) / J_cp
    rates[OMEGA] =
        c.c10 * voltage
            - c.c6 * x[OMEGA]
            - loadW / (x[OMEGA] * p.get(AirPathParameter.COMPRESSOR_INERTIA_KG_M2));
    rates[MANIFOLD_AIR] = flow - inletFlow;
    rates[P_SM] =
        gamma * airJKgK / volumeM3 * (flow * (ambientK + heatingK) - inletFlow * manifoldK);
  }

  /** The air path's three (eq. 27), in its order and units. */
  void constraints(double[] x, double currentA, double[] values) {
    double flow = map.flowAt(x[OMEGA], x[P_SM]);
    values[AirPathDynamics.STARVATION] =
        c.minOxygenRatio - oxygenShare * inletFlow(x) / wetOverDry / oxygenUsed(currentA);
    values[AirPathDynamics.SURGE] = x[P_SM] - c.ambientPa * (c.surgeSlope * flow + c.surgeOffset);
    values[AirPathDynamics.CHOKE] = c.ambientPa * (c.chokeSlope * flow + c.chokeOffset) - x[P_SM];
  }

  /** The total, vapour included. */
  double cathodePa(double[] x) {
    return cathodeKM3
        * (x[OXYGEN] * OXYGEN_J_KG_K
            + x[NITROGEN] * NITROGEN_J_KG_K
            + vapourKg(x) * Anode.VAPOUR_J_KG_K);
  }

  /** A state near rest, from the reduced plant's steady state. */
  double[] near(double[] reduced) {
    double cathodePa = reduced[AirPathDynamics.P_CA];
    double manifoldPa = reduced[AirPathDynamics.P_SM];
    double dryPa = cathodePa - saturationPa;
    double flow = map.flowAt(reduced[AirPathDynamics.OMEGA], manifoldPa);
    double[] x = new double[SIZE];
    x[OXYGEN] = 0.12 * dryPa / (OXYGEN_J_KG_K * cathodeKM3);
    x[NITROGEN] = 0.88 * dryPa / (NITROGEN_J_KG_K * cathodeKM3);
    x[CATHODE_WATER] = 3 * saturatedKg();
    x[HYDROGEN] =
        (0.9 * manifoldPa - saturationPa) * Anode.VOLUME_M3 / (Anode.HYDROGEN_J_KG_K * stackK);
    x[ANODE_WATER] = 0.75 * saturationPa * Anode.VOLUME_M3 / (Anode.VAPOUR_J_KG_K * stackK);
    x[OMEGA] = reduced[AirPathDynamics.OMEGA];
    x[P_SM] = manifoldPa;
    x[MANIFOLD_AIR] =
        manifoldPa
            * p.get(AirPathParameter.MANIFOLD_VOLUME_M3)
            / (airJKgK * (ambientK + heatingK()));
    x[P_RM] = cathodePa - flow / OUTLET_KG_S_PA;
    x[INTEGRATOR] = reduced[AirPathDynamics.INTEGRATOR];
    return x;
  }

  /** By the compressor, at the map's operating point. */
  private double heatingK() {
    return ambientK
        * map.head()
        / (EFFICIENCY_RATIO * p.get(AirPathParameter.COMPRESSOR_EFFICIENCY));
  }

  private double inletFlow(double[] x) {
    return c.c14 * (x[P_SM] - cathodePa(x));
  }

  private double oxygenUsed(double currentA) {
    return OXYGEN_KG_MOL * cells * currentA / (4 * FARADAY_C_MOL);
  }

  /** Water beyond saturation is liquid, and affects nothing. */
  private double vapourKg(double[] x) {
    return Math.min(x[CATHODE_WATER], saturatedKg());
  }

  private double saturatedKg() {
    return saturationPa / (Anode.VAPOUR_J_KG_K * cathodeKM3);
  }

  /**
   * A nozzle, choked below the critical ratio. Its coefficient is calibrated for the molar gas
   * constant.
   */
  private double throttleFlow(double returnPa) {
    if (returnPa <= c.ambientPa) {
      return 0;
    }
    double kappa = (gamma - 1) / gamma;
    double ratio = Math.max(c.ambientPa / returnPa, criticalRatio);
    double temperatureRatio = Math.pow(ratio, kappa);
    // r^(1 / gamma) = r / r^kappa
    return p.get(AirPathParameter.THROTTLE_DISCHARGE_COEFFICIENT)
        * p.get(AirPathParameter.THROTTLE_AREA_M2)
        * returnPa
        / Math.sqrt(GAS_J_MOL_K * stackK)
        * (ratio / temperatureRatio)
        * Math.sqrt(2 / kappa * (1 - temperatureRatio));
  }
}
