/* The air path's equations and their Runge-Kutta step (eq. 1 and Appendix B of the paper). */
#include "fleetgov_parts.h"

#define EQUATIONS (&fleetgov_exported_plant.equations)
#define STAGES 4U
/* Newton's method on a convex cubic. Eight steps reach the last bit for any real throttle. */
#define THROTTLE_ITERATIONS 8U

/* A stage is most of a decision's work, and a call would cost a third as much again. */
#ifdef __GNUC__
#define HOT __attribute__((always_inline)) inline
#else
#define HOT inline
#endif

/* A state, a rate or a sensitivity, in a form that the compiler keeps in registers. */
typedef struct {
  real p_ca;
  real omega;
  real p_sm;
  real z;
} vector;

/* The compressor at one speed and pressure. */
typedef struct {
  real head;
  real q;
  real flow;
  real exponent;
  real head_by_p;
  real q_by_omega;
  real q_by_p;
} operating_point;

static HOT vector vector_of(const real x[]) {
  const vector v = {x[P_CA], x[OMEGA], x[P_SM], x[INTEGRATOR]};
  return v;
}

static HOT void store(vector v, real x[]) {
  x[P_CA] = v.p_ca;
  x[OMEGA] = v.omega;
  x[P_SM] = v.p_sm;
  x[INTEGRATOR] = v.z;
}

/* a + k b */
static HOT vector along(vector a, real k, vector b) {
  const vector v = {mad(k, b.p_ca, a.p_ca), mad(k, b.omega, a.omega), mad(k, b.p_sm, a.p_sm),
                    mad(k, b.z, a.z)};
  return v;
}

/* h = (p_sm / p_atm)^c9 - 1 */
static HOT real head_at(real p_sm) {
  const fleetgov_equations *e = EQUATIONS;
#ifdef FLEETGOV_DOUBLE
  return pow(fabs(p_sm) / e->ambient_pa, e->c9) - ONE;
#else
  const real t = mad(e->root_slope, ROOT(p_sm), e->root_offset);
  const real high = mad(mad(mad(e->head[7], t, e->head[6]), t, e->head[5]), t, e->head[4]);
  return mad(mad(mad(mad(high, t, e->head[3]), t, e->head[2]), t, e->head[1]), t, e->head[0]);
#endif
}

/*
 * The Jensen-Kristensen map. A caller that reads no derivative pays for none.
 *
 *   share = h / (omega^2 psi)     q = phi (1 - exp(beta (share - 1)))     W = q omega
 */
static HOT operating_point compressor_at(real omega, real p_sm) {
  const fleetgov_equations *e = EQUATIONS;
  const real s = omega - e->middle_rad_s;
  /* Horner's rule, whose partial sums also give the derivative. */
  const real phi3 = mad(e->phi[4], s, e->phi[3]);
  const real phi2 = mad(phi3, s, e->phi[2]);
  const real phi1 = mad(phi2, s, e->phi[1]);
  const real phi = mad(phi1, s, e->phi[0]);
  const real phi_by_omega = mad(mad(mad(e->phi[4], s, phi3), s, phi2), s, phi1);
  const real beta1 = mad(e->beta[2], s, e->beta[1]);
  const real beta = mad(beta1, s, e->beta[0]);
  const real beta_by_omega = mad(e->beta[2], s, beta1);
  const real psi4 = mad(e->psi[5], s, e->psi[4]);
  const real psi3 = mad(psi4, s, e->psi[3]);
  const real psi2 = mad(psi3, s, e->psi[2]);
  const real psi1 = mad(psi2, s, e->psi[1]);
  const real psi = mad(psi1, s, e->psi[0]);
  const real psi_by_omega = mad(mad(mad(mad(e->psi[5], s, psi4), s, psi3), s, psi2), s, psi1);

  operating_point point;
  point.head = head_at(p_sm);
  const real most_head = (omega * omega) * psi;
  const real beta_by_head = beta / most_head;
  point.exponent = mad(beta_by_head, point.head, -beta);
  const real lost = phi * real_exp(point.exponent);
  point.q = phi - lost;
  point.flow = point.q * omega;

  const real most_head_growth = (TWO / omega) + (psi_by_omega / psi);
  const real exponent_by_omega =
      mad(beta_by_omega / beta, point.exponent, -((beta_by_head * point.head) * most_head_growth));
  point.head_by_p = mad(e->c9, point.head, e->c9) / p_sm;
  point.q_by_omega = mad(phi_by_omega / phi, point.q, -(lost * exponent_by_omega));
  point.q_by_p = -(lost * beta_by_head) * point.head_by_p;
  return point;
}

/*
 *   p_ca'  = -mu1 p_ca + mu2 p_sm + mu3 - mu4 v + bias + mu5 max(0, p_choked - p_ca)^3
 *   z'     = c15 a - W
 *   omega' = c10 (g1 a + g2 + kp z' + ki z) - c6 omega - c7 h q
 *   p_sm'  = c11 (1 + c12 h) (W - c14 (p_sm - p_ca))
 */
static HOT vector rates_at(const fleetgov_drive *drive, vector x, const operating_point *point) {
  const fleetgov_equations *e = EQUATIONS;
  const real below = e->choked_pa - x.p_ca;
  vector rate;
  rate.p_ca = mad(e->mu2, x.p_sm, mad(-e->mu1, x.p_ca, drive->cathode));
  if (below > ZERO) {
    rate.p_ca = mad(e->mu5 * below, below * below, rate.p_ca);
  }
  rate.z = drive->flow - point->flow;
  const real voltage = mad(e->ki, x.z, mad(e->kp, rate.z, drive->voltage));
  rate.omega = mad(-(e->c7 * point->head), point->q, mad(-e->c6, x.omega, e->c10 * voltage));
  rate.p_sm = mad(e->c11_c12, point->head, e->c11) * mad(-e->c14, x.p_sm - x.p_ca, point->flow);
  return rate;
}

static HOT real q_change(const operating_point *point, vector s) {
  return mad(point->q_by_omega, s.omega, point->q_by_p * s.p_sm);
}

static HOT real flow_change(vector x, const operating_point *point, vector s) {
  return mad(q_change(point, s), x.omega, point->q * s.omega);
}

/* df/dx S + df/dv (eq. 12). Each line differentiates its own above. */
static HOT vector rate_changes(const fleetgov_drive *d_drive, vector x,
                               const operating_point *point, vector s) {
  const fleetgov_equations *e = EQUATIONS;
  const real below = e->choked_pa - x.p_ca;
  const real d_head = point->head_by_p * s.p_sm;
  const real d_flow = flow_change(x, point, s);
  const real d_load = mad(d_head, point->q, point->head * q_change(point, s));
  const real net_flow = mad(-e->c14, x.p_sm - x.p_ca, point->flow);
  const real d_net_flow = mad(-e->c14, s.p_sm - s.p_ca, d_flow);
  vector change;
  change.p_ca = mad(e->mu2, s.p_sm, mad(-e->mu1, s.p_ca, d_drive->cathode));
  if (below > ZERO) {
    change.p_ca = mad(-(e->mu5 * below), (REAL(3.0) * below) * s.p_ca, change.p_ca);
  }
  change.z = d_drive->flow - d_flow;
  const real d_voltage = mad(e->ki, s.z, mad(e->kp, change.z, d_drive->voltage));
  change.omega = mad(-e->c7, d_load, mad(-e->c6, s.omega, e->c10 * d_voltage));
  change.p_sm =
      mad(mad(e->c11_c12, point->head, e->c11), d_net_flow, (e->c11_c12 * d_head) * net_flow);
  return change;
}

/* Eq. 27, each rearranged to y <= 0. */
static HOT void constraints_at(real oxygen_by_drop, real p_ca, real p_sm, real flow,
                               real values[]) {
  const fleetgov_equations *e = EQUATIONS;
  values[STARVATION] = mad(-oxygen_by_drop, p_sm - p_ca, e->min_oxygen_ratio);
  values[SURGE] = p_sm - mad(e->surge_by_flow, flow, e->surge_offset_pa);
  values[CHOKE] = mad(e->choke_by_flow, flow, e->choke_offset_pa) - p_sm;
}

/* Eq. 11. */
static HOT void slopes_at(const fleetgov_drive *drive, vector x, const operating_point *point,
                          vector s, real slopes[]) {
  const fleetgov_equations *e = EQUATIONS;
  const real d_flow = flow_change(x, point, s);
  slopes[STARVATION] =
      drive->oxygen_by_drop * (((x.p_sm - x.p_ca) / drive->command_a) - (s.p_sm - s.p_ca));
  slopes[SURGE] = mad(-e->surge_by_flow, d_flow, s.p_sm);
  slopes[CHOKE] = mad(e->choke_by_flow, d_flow, -s.p_sm);
}

/* The controller supplies air for the current a = max(v, idle). */
fleetgov_drive fleetgov_drive_of(real command_a, real bias_pa_s) {
  const fleetgov_equations *e = EQUATIONS;
  const real air_a = greater(command_a, e->idle_a);
  fleetgov_drive drive;
  drive.command_a = command_a;
  drive.cathode = mad(-e->mu4, command_a, e->mu3) + bias_pa_s;
  drive.voltage = mad(e->g1, air_a, e->g2);
  drive.flow = e->c15 * air_a;
  drive.oxygen_by_drop = e->c17 / (e->c16 * command_a);
  return drive;
}

/* How the terms that enter the rates change with the command. */
static HOT fleetgov_drive drive_change(real command_a) {
  const fleetgov_equations *e = EQUATIONS;
  const real d_air = (command_a < e->idle_a) ? ZERO : ONE;
  const fleetgov_drive change = {
      .cathode = -e->mu4, .voltage = e->g1 * d_air, .flow = e->c15 * d_air};
  return change;
}

/* A stage's weight in the step, and how far into the step the next stage lies. */
static const real stage_weights[STAGES] = {ONE, TWO, TWO, ONE};
static const real next_nodes[STAGES] = {HALF, HALF, ONE, ZERO};

void fleetgov_advance(const fleetgov_drive *drive, uint32_t steps, real x[],
                      fleetgov_outputs out[]) {
  for (uint32_t step = 0U; step < steps; step++) {
    vector at = vector_of(x);
    vector sum = {ZERO, ZERO, ZERO, ZERO};
    for (uint32_t stage = 0U; stage < STAGES; stage++) {
      const operating_point point = compressor_at(at.omega, at.p_sm);
      if (stage == 0U) {
        constraints_at(drive->oxygen_by_drop, at.p_ca, at.p_sm, point.flow, out[step].values);
        out[step].exponent = point.exponent;
      }
      const vector rate = rates_at(drive, at, &point);
      sum = along(sum, stage_weights[stage], rate);
      at = along(vector_of(x), next_nodes[stage] * PLANT->step_s, rate);
    }
    store(along(vector_of(x), PLANT->step_s / REAL(6.0), sum), x);
  }
}

void fleetgov_advance_with_slopes(const fleetgov_drive *drive, uint32_t steps, real x[], real s[],
                                  fleetgov_outputs out[]) {
  const fleetgov_drive d_drive = drive_change(drive->command_a);
  for (uint32_t step = 0U; step < steps; step++) {
    vector at = vector_of(x);
    vector s_at = vector_of(s);
    vector sum = {ZERO, ZERO, ZERO, ZERO};
    vector s_sum = sum;
    for (uint32_t stage = 0U; stage < STAGES; stage++) {
      const operating_point point = compressor_at(at.omega, at.p_sm);
      if (stage == 0U) {
        constraints_at(drive->oxygen_by_drop, at.p_ca, at.p_sm, point.flow, out[step].values);
        slopes_at(drive, at, &point, s_at, out[step].slopes);
        out[step].exponent = point.exponent;
      }
      const vector change = rate_changes(&d_drive, at, &point, s_at);
      const vector rate = rates_at(drive, at, &point);
      s_sum = along(s_sum, stage_weights[stage], change);
      s_at = along(vector_of(s), next_nodes[stage] * PLANT->step_s, change);
      sum = along(sum, stage_weights[stage], rate);
      at = along(vector_of(x), next_nodes[stage] * PLANT->step_s, rate);
    }
    store(along(vector_of(s), PLANT->step_s / REAL(6.0), s_sum), s);
    store(along(vector_of(x), PLANT->step_s / REAL(6.0), sum), x);
  }
}

void fleetgov_jacobian(const real x[], real columns[][FLEETGOV_STATES]) {
  const fleetgov_drive unchanged = {ZERO, ZERO, ZERO, ZERO, ZERO};
  const operating_point point = compressor_at(x[OMEGA], x[P_SM]);
  for (uint32_t j = 0U; j < FLEETGOV_STATES; j++) {
    real unit[FLEETGOV_STATES] = {ZERO, ZERO, ZERO, ZERO};
    unit[j] = ONE;
    store(rate_changes(&unchanged, vector_of(x), &point, vector_of(unit)), columns[j]);
  }
}

real fleetgov_flow(const real x[], real gradient[]) {
  const operating_point point = compressor_at(x[OMEGA], x[P_SM]);
  gradient[P_CA] = ZERO;
  gradient[OMEGA] = (point.q_by_omega * x[OMEGA]) + point.q;
  gradient[P_SM] = point.q_by_p * x[OMEGA];
  gradient[INTEGRATOR] = ZERO;
  return point.flow;
}

void fleetgov_constraints(const real x[], real command_a, real values[]) {
  real unused[FLEETGOV_STATES];
  const fleetgov_drive drive = fleetgov_drive_of(command_a, ZERO);
  constraints_at(drive.oxygen_by_drop, x[P_CA], x[P_SM], fleetgov_flow(x, unused), values);
}

/* At rest W = c15 a and p_sm - p_ca = W / c14, and p_ca' = 0 then gives p_ca. */
void fleetgov_steady_constraints(real command_a, real values[]) {
  const fleetgov_equations *e = EQUATIONS;
  const fleetgov_drive drive = fleetgov_drive_of(command_a, ZERO);
  const real drop_pa = drive.flow / e->c14;
  real p_ca = ((e->mu2 * drop_pa) + drive.cathode) / (e->mu1 - e->mu2);
  if (p_ca < e->choked_pa) {
    /* The throttle is not choked, and y = p_choked - p_ca solves k y^3 + y = d. */
    const real k = e->mu5 / (e->mu1 - e->mu2);
    const real d = e->choked_pa - p_ca;
    real y = d;
    for (uint32_t i = 0U; i < THROTTLE_ITERATIONS; i++) {
      const real ky2 = (k * y) * y;
      y -= (((ky2 + ONE) * y) - d) / ((REAL(3.0) * ky2) + ONE);
    }
    p_ca = e->choked_pa - y;
  }
  constraints_at(drive.oxygen_by_drop, p_ca, p_ca + drop_pa, drive.flow, values);
}
