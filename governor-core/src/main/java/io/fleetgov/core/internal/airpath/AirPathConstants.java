package io.fleetgov.core.internal.airpath;

import static io.fleetgov.core.internal.airpath.AirPathParameter.AIR_DENSITY_KG_M3;
import static io.fleetgov.core.internal.airpath.AirPathParameter.AMBIENT_PRESSURE_PA;
import static io.fleetgov.core.internal.airpath.AirPathParameter.AMBIENT_TEMPERATURE_K;
import static io.fleetgov.core.internal.airpath.AirPathParameter.CATHODE_MOLAR_MASS_KG_MOL;
import static io.fleetgov.core.internal.airpath.AirPathParameter.CATHODE_VOLUME_M3;
import static io.fleetgov.core.internal.airpath.AirPathParameter.CELLS;
import static io.fleetgov.core.internal.airpath.AirPathParameter.CHOKE_OFFSET;
import static io.fleetgov.core.internal.airpath.AirPathParameter.CHOKE_SLOPE_S_KG;
import static io.fleetgov.core.internal.airpath.AirPathParameter.COMPRESSOR_DIAMETER_M;
import static io.fleetgov.core.internal.airpath.AirPathParameter.COMPRESSOR_EFFICIENCY;
import static io.fleetgov.core.internal.airpath.AirPathParameter.COMPRESSOR_INERTIA_KG_M2;
import static io.fleetgov.core.internal.airpath.AirPathParameter.FEEDFORWARD_OFFSET_V;
import static io.fleetgov.core.internal.airpath.AirPathParameter.FEEDFORWARD_SLOPE_V_A;
import static io.fleetgov.core.internal.airpath.AirPathParameter.HUMIDITY_RATIO;
import static io.fleetgov.core.internal.airpath.AirPathParameter.INLET_ORIFICE_KG_S_PA;
import static io.fleetgov.core.internal.airpath.AirPathParameter.INTEGRAL_GAIN_V_KG;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MANIFOLD_VOLUME_M3;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MAP_TEMPERATURE_K;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MIN_OXYGEN_RATIO;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MOTOR_BACK_EMF_V_S_RAD;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MOTOR_EFFICIENCY;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MOTOR_RESISTANCE_OHM;
import static io.fleetgov.core.internal.airpath.AirPathParameter.MOTOR_TORQUE_NM_A;
import static io.fleetgov.core.internal.airpath.AirPathParameter.OXYGEN_MASS_FRACTION;
import static io.fleetgov.core.internal.airpath.AirPathParameter.PROPORTIONAL_GAIN_V_S_KG;
import static io.fleetgov.core.internal.airpath.AirPathParameter.SATURATION_PRESSURE_PA;
import static io.fleetgov.core.internal.airpath.AirPathParameter.STACK_TEMPERATURE_K;
import static io.fleetgov.core.internal.airpath.AirPathParameter.SURGE_OFFSET;
import static io.fleetgov.core.internal.airpath.AirPathParameter.SURGE_SLOPE_S_KG;
import static io.fleetgov.core.internal.airpath.AirPathParameter.TARGET_OXYGEN_RATIO;
import static io.fleetgov.core.internal.airpath.AirPathParameter.THROTTLE_AREA_M2;
import static io.fleetgov.core.internal.airpath.AirPathParameter.THROTTLE_DISCHARGE_COEFFICIENT;

/**
 * The coefficients of the air path's equations, derived from its parameters and named as in
 * Appendix D of Ayubirad and Ossareh (2025). Its {@code c2} is {@code p_sat}, its {@code c4} is
 * {@code mu4}, and its {@code c8} is {@code p_atm}.
 */
public final class AirPathConstants {
  public static final double FARADAY_C_MOL = 96_485;
  public static final double GAS_J_MOL_K = 8.31451;
  public static final double OXYGEN_KG_MOL = 0.032;
  public static final double NITROGEN_KG_MOL = 0.028;
  private static final double MAP_REFERENCE_K = 288;

  public final double ambientPa;
  public final double minOxygenRatio;
  public final double surgeSlope;
  public final double surgeOffset;
  public final double chokeSlope;
  public final double chokeOffset;

  final double mu1;
  final double mu2;
  final double mu3;
  final double mu4;
  public final double c6;
  final double c7;
  final double c9;
  public final double c10;
  final double c11;
  final double c12;
  public final double c14;
  public final double c15;
  final double c16;
  final double c17;
  public final double g1;
  public final double g2;
  public final double kp;
  public final double ki;

  /** Blade-tip speed {@code U} over compressor speed. */
  final double tipRadiusM;

  final double soundSpeedMS;

  /** {@code Psi U^2 / h}. */
  final double headScale;

  /** {@code W / (Phi U)}. */
  final double flowScale;

  /** The speed at which this compressor is where the paper's is on the map, over the paper's. */
  final double speedScale;

  final boolean hasPapersMap;

  /** Below this cathode pressure the throttle is not choked. The paper's always is, and has 0. */
  final double chokedPa;

  /** {@code mu5} of {@link #unchokedRate}. */
  final double mu5;

  /** The current whose reference flow is the least that the controller asks for. */
  final double idleA;

  // Polynomials in the blade-tip Mach number, lowest power first.
  final double[] phiMax;
  final double[] beta;
  final double[] psiMax;

  public AirPathConstants(AirPathParameters p) {
    phiMax = p.range(AirPathParameter.MAP_PHI_MAX_0, AirPathParameter.MAP_PHI_MAX_4);
    beta = p.range(AirPathParameter.MAP_BETA_0, AirPathParameter.MAP_BETA_2);
    psiMax = p.range(AirPathParameter.MAP_PSI_MAX_0, AirPathParameter.MAP_PSI_MAX_5);
    ambientPa = p.get(AMBIENT_PRESSURE_PA);
    minOxygenRatio = p.get(MIN_OXYGEN_RATIO);
    surgeSlope = p.get(SURGE_SLOPE_S_KG);
    surgeOffset = p.get(SURGE_OFFSET);
    chokeSlope = p.get(CHOKE_SLOPE_S_KG);
    chokeOffset = p.get(CHOKE_OFFSET);
    g1 = p.get(FEEDFORWARD_SLOPE_V_A);
    g2 = p.get(FEEDFORWARD_OFFSET_V);
    kp = p.get(PROPORTIONAL_GAIN_V_S_KG);
    ki = p.get(INTEGRAL_GAIN_V_KG);

    double gamma = p.get(AirPathParameter.AIR_HEAT_CAPACITY_RATIO);
    double heatCapacity = p.get(AirPathParameter.AIR_HEAT_CAPACITY_J_KG_K);
    double stackRt = GAS_J_MOL_K * p.get(STACK_TEMPERATURE_K);
    double ambientK = p.get(AMBIENT_TEMPERATURE_K);
    double oxygenShare = p.get(OXYGEN_MASS_FRACTION);
    double wetOverDry = 1 + p.get(HUMIDITY_RATIO);
    double inertia = p.get(COMPRESSOR_INERTIA_KG_M2);
    // c3 = R_u T_st / V_ca
    double c3 = stackRt / p.get(CATHODE_VOLUME_M3);
    c9 = (gamma - 1) / gamma;
    // c10 = eta_cm k_t / (J_cp R_cm), and c6 = c10 k_v
    c10 =
        p.get(MOTOR_EFFICIENCY)
            * p.get(MOTOR_TORQUE_NM_A)
            / (inertia * p.get(MOTOR_RESISTANCE_OHM));
    c6 = c10 * p.get(MOTOR_BACK_EMF_V_S_RAD);
    // c12 = 1 / eta_cp, and c7 = C_p T_atm / (J_cp eta_cp)
    c12 = 1 / p.get(COMPRESSOR_EFFICIENCY);
    c7 = heatCapacity * ambientK * c12 / inertia;
    // c11 = n R_u T_atm / (M_a V_sm). The paper's manifold keeps its temperature, so its n is 1.
    c11 =
        p.get(AirPathParameter.MANIFOLD_POLYTROPIC_INDEX)
            * GAS_J_MOL_K
            * ambientK
            / (p.get(AirPathParameter.AIR_MOLAR_MASS_KG_MOL) * p.get(MANIFOLD_VOLUME_M3));
    // c14 = k_ca,in, and c16 = n_cell M_O2 / (4 F)
    c14 = p.get(INLET_ORIFICE_KG_S_PA);
    c16 = p.get(CELLS) * OXYGEN_KG_MOL / (4 * FARADAY_C_MOL);
    // c15 = c16 lambda_des (1 + w_atm) / x_O2, so that c15 v is eq. 26's reference flow
    c15 = c16 * p.get(TARGET_OXYGEN_RATIO) * wetOverDry / oxygenShare;
    idleA = p.get(AirPathParameter.MIN_AIR_FLOW_KG_S) / c15;
    hasPapersMap = p.hasPapersMap();
    // c17 = k_ca,in x_O2 / (1 + w_atm)
    c17 = c14 * oxygenShare / wetOverDry;

    // c1 = c3 c17 / M_O2, and c5 = c3 k_ca,in (1 - x_O2) / (M_N2 (1 + w_atm))
    double c1 = c3 * c17 / OXYGEN_KG_MOL;
    double c5 = c3 * c14 * (1 - oxygenShare) / (NITROGEN_KG_MOL * wetOverDry);
    // c13 = C_D A_t sqrt(gamma / (R_u T_st)) (2 / (gamma + 1))^((gamma + 1) / (2 (gamma - 1)))
    double c13 =
        p.get(THROTTLE_DISCHARGE_COEFFICIENT)
            * p.get(THROTTLE_AREA_M2)
            * Math.sqrt(gamma / stackRt)
            * StrictMath.pow(2 / (gamma + 1), (gamma + 1) / (2 * (gamma - 1)));
    // mu1 = c1 + c5 + 0.88 c3 c13 / chi, mu2 = c1 + c5, and mu3 = 0.88 c2 c3 c13 / chi.
    // The paper puts 0.88 on all of mu1, which gives a negative equilibrium pressure.
    double outlet = 0.88 * c3 * c13 / p.get(CATHODE_MOLAR_MASS_KG_MOL);
    mu2 = c1 + c5;
    mu1 = mu2 + outlet;
    mu3 = outlet * p.get(SATURATION_PRESSURE_PA);
    // mu5 = (mu1 - mu2) (p_atm - p_sat) / (p_choked - p_atm)^3, which stops the outflow at p_atm.
    double ratio = p.get(AirPathParameter.CHOKED_PRESSURE_RATIO);
    chokedPa = ratio > 1 ? ratio * ambientPa : 0;
    mu5 =
        ratio > 1
            ? Math.max(0, outlet * ambientPa - mu3) / StrictMath.pow(chokedPa - ambientPa, 3)
            : 0;
    // mu4 = n_cell R_u T_st / (4 V_ca F)
    mu4 = p.get(CELLS) * c3 / (4 * FARADAY_C_MOL);

    speedScale =
        COMPRESSOR_DIAMETER_M.defaultValue()
            / p.get(COMPRESSOR_DIAMETER_M)
            * Math.sqrt(
                ambientK
                    / AMBIENT_TEMPERATURE_K.defaultValue()
                    * (p.get(MAP_TEMPERATURE_K) / MAP_TEMPERATURE_K.defaultValue()));
    double correction = Math.sqrt(ambientK / MAP_REFERENCE_K);
    double diameterM = p.get(COMPRESSOR_DIAMETER_M);
    tipRadiusM = diameterM / 2 / correction;
    soundSpeedMS =
        Math.sqrt(
            gamma * p.get(AirPathParameter.AIR_GAS_CONSTANT_J_KG_K) * p.get(MAP_TEMPERATURE_K));
    headScale = 2 * heatCapacity * p.get(MAP_TEMPERATURE_K);
    flowScale = p.get(AIR_DENSITY_KG_M3) * Math.PI / 4 * diameterM * diameterM / correction;
  }

  /** The current {@code a = max(v, min_air_flow / c15)} for which the controller supplies air. */
  double airCurrent(double v) {
    return v < idleA && idleA > 0 ? idleA : v;
  }

  /** Eq. 26: {@code v_cm = g1 a + g2 + kp e + ki z}, with {@code e = c15 a - W}. */
  double motorVoltage(double v, double flow, double integrator) {
    return g1 * airCurrent(v) + g2 + kp * flowError(v, flow) + ki * integrator;
  }

  double flowError(double v, double flow) {
    return c15 * airCurrent(v) - flow;
  }

  /**
   * What p_ca' gains where the throttle lets less out: {@code mu5 max(0, p_choked - p_ca)^3}. The
   * cube follows the nine-state plant's nozzle closely.
   */
  double unchokedRate(double pCa) {
    double below = chokedPa - pCa;
    return below > 0 ? mu5 * below * below * below : 0;
  }

  double unchokedSlope(double pCa) {
    double below = chokedPa - pCa;
    return below > 0 ? -3 * mu5 * below * below : 0;
  }
}
