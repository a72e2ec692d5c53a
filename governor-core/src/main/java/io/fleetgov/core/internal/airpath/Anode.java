package io.fleetgov.core.internal.airpath;

/** The hydrogen side: a valve that follows the air's pressure, and water crossing the membrane. */
final class Anode {
  static final double VOLUME_M3 = 0.005;
  static final double HYDROGEN_J_KG_K = 4124.3;
  static final double VAPOUR_J_KG_K = 461.5;
  static final double VAPOUR_KG_MOL = 0.01802;

  /** The valve aims at this share of the supply manifold's pressure. */
  private static final double PRESSURE_SHARE = 0.92256;

  private static final double HYDROGEN_KG_MOL = 0.002016;
  private static final double VALVE_KG_S_PA = 2.1e-6;

  // The membrane's fits are in centimetres.
  private static final double AREA_CM2 = 280;
  private static final double THICKNESS_CM = 0.01275;
  private static final double SITES_MOL_CM3 = 0.002 / 1.1;

  private final double cells;
  private final double temperatureK;
  private final double saturationPa;
  private final double diffusionFactor;

  Anode(double cells, double temperatureK) {
    this.cells = cells;
    this.temperatureK = temperatureK;
    saturationPa = AirPathParameters.saturationPa(temperatureK);
    diffusionFactor = Math.exp(2416 * (1 / 303.0 - 1 / temperatureK));
  }

  /**
   * Writes the rates of its hydrogen and water, and returns the water that reaches the cathode, in
   * kg/s.
   */
  double rates(double[] x, double currentA, double cathodeActivity, double[] rates) {
    double vapourPa =
        Math.min(x[NineState.ANODE_WATER] * VAPOUR_J_KG_K * temperatureK / VOLUME_M3, saturationPa);
    double pressurePa =
        x[NineState.HYDROGEN] * HYDROGEN_J_KG_K * temperatureK / VOLUME_M3 + vapourPa;
    double inflow = Math.max(0, VALVE_KG_S_PA * (PRESSURE_SHARE * x[NineState.P_SM] - pressurePa));
    // The valve's hydrogen is saturated.
    double hydrogenIn =
        inflow / (1 + VAPOUR_KG_MOL / HYDROGEN_KG_MOL * saturationPa / (pressurePa - saturationPa));
    double crossing = membraneFlow(currentA, vapourPa / saturationPa, cathodeActivity);
    rates[NineState.HYDROGEN] =
        hydrogenIn - HYDROGEN_KG_MOL * cells * currentA / (2 * AirPathConstants.FARADAY_C_MOL);
    rates[NineState.ANODE_WATER] = inflow - hydrogenIn - crossing;
    return crossing;
  }

  /** Drag by the protons, less diffusion back: {@code n_d i / F - D_w (c_ca - c_an) / t_m}. */
  private double membraneFlow(double currentA, double anodeActivity, double cathodeActivity) {
    double content = waterContent((anodeActivity + cathodeActivity) / 2);
    double drag =
        (0.0029 * content + 0.05) * content * currentA / AREA_CM2 / AirPathConstants.FARADAY_C_MOL;
    double gradient =
        SITES_MOL_CM3
            * (waterContent(cathodeActivity) - waterContent(anodeActivity))
            / THICKNESS_CM;
    return (drag - diffusivityCm2S(content) * diffusionFactor * gradient)
        * VAPOUR_KG_MOL
        * AREA_CM2
        * cells;
  }

  private static double waterContent(double activity) {
    return 0.043 + activity * (17.81 + activity * (-39.85 + 36 * activity));
  }

  private static double diffusivityCm2S(double content) {
    if (content > 3) {
      return 1e-6 * Math.max(1.25, 3 - 7.0 / 6 * (content - 3));
    }
    return 1e-6 * Math.max(1, 1 + 2 * (content - 2));
  }
}
