#include "rivals.h"

#define E (&fleetgov_exported_plant.equations)
#define PRG_ITERATIONS 15U

/* The state, and then its slope by the command. */
#define SIZE (2U * FLEETGOV_STATES)

static real polynomial(const real c[], uint32_t count, real x, real *slope) {
  real value = ZERO;
  *slope = ZERO;
  for (uint32_t power = count; power > 0U; power--) {
    *slope = (*slope * x) + value;
    value = (value * x) + c[power - 1U];
  }
  return value;
}

/* Writes the rates and the constraints, each followed by its slopes if the size has room. */
static inline void evaluate(const real x[], uint32_t size, real v, real rate[], real y[]) {
  const real *s = &x[FLEETGOV_STATES];
  const fleetgov_drive drive = fleetgov_drive_of(v, ZERO);
  real d_phi, d_beta, d_psi;
  const real phi = polynomial(E->phi, 5U, x[OMEGA] - E->middle_rad_s, &d_phi);
  const real beta = polynomial(E->beta, 3U, x[OMEGA] - E->middle_rad_s, &d_beta);
  const real psi = polynomial(E->psi, 6U, x[OMEGA] - E->middle_rad_s, &d_psi);
  const real h = REAL(powf((float)(x[P_SM] / E->ambient_pa), (float)E->c9)) - ONE;
  const real share = h / (x[OMEGA] * x[OMEGA] * psi);
  const real decay = REAL(expf((float)(beta * (share - ONE))));
  const real q = phi * (ONE - decay);
  const real flow = q * x[OMEGA];
  const real drop = x[P_SM] - x[P_CA];
  rate[P_CA] = E->mu2 * x[P_SM] - E->mu1 * x[P_CA] + drive.cathode;
  rate[INTEGRATOR] = drive.flow - flow;
  rate[OMEGA] = E->c10 * (drive.voltage + E->kp * rate[INTEGRATOR] + E->ki * x[INTEGRATOR]) -
                E->c6 * x[OMEGA] - E->c7 * h * q;
  rate[P_SM] = (E->c11 + E->c11_c12 * h) * (flow - E->c14 * drop);
  y[STARVATION] = E->min_oxygen_ratio - drive.oxygen_by_drop * drop;
  y[SURGE] = x[P_SM] - E->surge_by_flow * flow - E->surge_offset_pa;
  y[CHOKE] = E->choke_by_flow * flow + E->choke_offset_pa - x[P_SM];
  if (size == SIZE) {
    real *change = &rate[FLEETGOV_STATES];
    const real dh = E->c9 * (h + ONE) / x[P_SM] * s[P_SM];
    const real d_share = share * (dh / h - (TWO / x[OMEGA] + d_psi / psi) * s[OMEGA]);
    const real dq = d_phi * s[OMEGA] * (ONE - decay) -
                    phi * decay * (d_beta * s[OMEGA] * (share - ONE) + beta * d_share);
    const real d_flow = dq * x[OMEGA] + q * s[OMEGA];
    const real d_drop = s[P_SM] - s[P_CA];
    change[P_CA] = E->mu2 * s[P_SM] - E->mu1 * s[P_CA] - E->mu4;
    change[INTEGRATOR] = E->c15 - d_flow;
    change[OMEGA] = E->c10 * (E->g1 + E->kp * change[INTEGRATOR] + E->ki * s[INTEGRATOR]) -
                    E->c6 * s[OMEGA] - E->c7 * (dh * q + h * dq);
    change[P_SM] = E->c11_c12 * dh * (flow - E->c14 * drop) +
                   (E->c11 + E->c11_c12 * h) * (d_flow - E->c14 * d_drop);
    y[FLEETGOV_CONSTRAINTS + STARVATION] = drive.oxygen_by_drop * (drop / v - d_drop);
    y[FLEETGOV_CONSTRAINTS + SURGE] = s[P_SM] - E->surge_by_flow * d_flow;
    y[FLEETGOV_CONSTRAINTS + CHOKE] = E->choke_by_flow * d_flow - s[P_SM];
  }
}

static inline void step(real x[], uint32_t size, real v, real y[]) {
  static const real nodes[4] = {ZERO, HALF, HALF, ONE};
  real k[4][SIZE];
  real at[SIZE] = {ZERO};
  real unused[2U * FLEETGOV_CONSTRAINTS];
  evaluate(x, size, v, k[0], y);
  for (uint32_t stage = 1U; stage < 4U; stage++) {
    for (uint32_t i = 0U; i < size; i++) {
      at[i] = x[i] + nodes[stage] * PLANT->step_s * k[stage - 1U][i];
    }
    evaluate(at, size, v, k[stage], unused);
  }
  for (uint32_t i = 0U; i < size; i++) {
    x[i] += PLANT->step_s / REAL(6.0) * (k[0][i] + TWO * (k[1][i] + k[2][i]) + k[3][i]);
  }
}

static bool is_plainly_admissible(const fleetgov_problem *problem, real v) {
  real x[SIZE] = {problem->x[0], problem->x[1], problem->x[2], problem->x[3]};
  bool admissible = fleetgov_keeps_steady_margin(v);
  for (uint32_t j = 0U; admissible && (j <= PLANT->horizon_steps); j++) {
    real y[2U * FLEETGOV_CONSTRAINTS];
    step(x, FLEETGOV_STATES, v, y);
    admissible = (y[STARVATION] <= ZERO) && (y[SURGE] <= ZERO) && (y[CHOKE] <= ZERO);
  }
  return admissible;
}

static bool is_confirmed(const fleetgov_problem *problem, real v) {
  fleetgov_problem own = *problem;
  own.work_left = fleetgov_most_work();
  return fleetgov_confirms(&own, v);
}

static real bisect(const fleetgov_problem *problem,
                   bool (*admits)(const fleetgov_problem *, real)) {
  real good_a = problem->previous_a;
  real bad_a = problem->target_a;
  if (admits(problem, bad_a)) {
    return bad_a;
  }
  for (uint32_t iteration = 2U; iteration <= PRG_ITERATIONS; iteration++) {
    const real middle_a = HALF * (good_a + bad_a);
    *(admits(problem, middle_a) ? &good_a : &bad_a) = middle_a;
  }
  return good_a;
}

real plain_prg(const fleetgov_problem *problem) {
  return bisect(problem, is_plainly_admissible);
}

real quick_prg(const fleetgov_problem *problem) {
  return bisect(problem, is_confirmed);
}

real plain_mnn(const fleetgov_model *model, const fleetgov_problem *problem) {
  const real nominal_a = fleetgov_nominal(model, problem);
  real x[SIZE] = {problem->x[0], problem->x[1], problem->x[2], problem->x[3]};
  real command_a;
  fleetgov_rows rows;
  fleetgov_rows_begin(&rows, problem, nominal_a);
  for (uint32_t j = 0U; j <= PLANT->horizon_steps; j++) {
    real y[2U * FLEETGOV_CONSTRAINTS];
    step(x, SIZE, nominal_a, y);
    for (uint32_t i = 0U; i < ((j == 0U) ? 1U : FLEETGOV_CONSTRAINTS); i++) {
      fleetgov_rows_require(&rows, HALF * model->mbar[i],
                            rows.direction * y[FLEETGOV_CONSTRAINTS + i], y[i]);
    }
  }
  return fleetgov_rows_solve(&rows, problem, &command_a) ? command_a : problem->previous_a;
}
