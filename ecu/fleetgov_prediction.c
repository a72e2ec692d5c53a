/*
 * Predictions with one command held (eq. 8). A command is confirmed only if every step keeps its
 * margins, and the early end covers the rest of the horizon. A prediction that has not got so far
 * within prediction_steps confirms nothing.
 */
#include "fleetgov_parts.h"

/* A solution exactly on a limit would round to either side, so it aims further inside. */
#define AIM_SHARE_OF_TOLERANCE REAL(0.1)
#define AIM_SHARE_OF_ROUNDING REAL(0.25)
/* Of a steady margin: what fleetgov_should_end allows for the error of its extrapolation. */
#define END_AIM_SHARE REAL(0.02)

#ifdef FLEETGOV_DOUBLE
#define ROUNDING(i) (0.01 * PLANT->tolerances[(i)])
#else
#define ROUNDING(i) (PLANT->float_margins[(i)])
#endif

typedef struct {
  fleetgov_drive drive;
  real bias_pa_s;
  /* The model's margins and those for rounding. The peaks have them added. */
  real margins[FLEETGOV_CONSTRAINTS];
  real peaks[FLEETGOV_CONSTRAINTS];
  uint32_t steps;
  bool strayed;
  bool complete;
} prediction;

/* By constraint, the terms of a row that stay the same from step to step. */
typedef struct {
  real half_mbar[FLEETGOV_CONSTRAINTS];
  real allowances[FLEETGOV_CONSTRAINTS];
} row_terms;

static void begin(prediction *p, const fleetgov_problem *problem, real command_a) {
  p->drive = fleetgov_drive_of(command_a, problem->bias_pa_s);
  p->bias_pa_s = problem->bias_pa_s;
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    p->margins[i] = problem->margins[i] + ROUNDING(i);
    p->peaks[i] = -ONE;
  }
  p->steps = 0U;
  p->strayed = false;
  p->complete = false;
}

/* Takes a stretch's outputs and the state that it reached. NaN in that makes it stray. */
static void take(prediction *p, uint32_t steps, const fleetgov_outputs out[], const real x[]) {
  const fleetgov_equations *e = &PLANT->equations;
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    real peak = out[0].values[i];
    for (uint32_t step = 1U; step < steps; step++) {
      peak = greater(peak, out[step].values[i]);
    }
    p->peaks[i] = greater(p->peaks[i], peak + p->margins[i]);
  }
  p->strayed = !(is_within(x[P_SM], &e->manifold_pa) && is_within(x[OMEGA], &e->speed_rad_s) &&
                 is_within(out[0].exponent, &e->exponent));
  p->steps += steps;
}

static bool has_violated(const prediction *p) {
  return (p->peaks[STARVATION] >= ZERO) || (p->peaks[SURGE] >= ZERO) || (p->peaks[CHOKE] >= ZERO);
}

/* Whether no later step can violate, or make a violation deeper than it is. */
static bool completes(const prediction *p, const real x[]) {
  real bounds[FLEETGOV_CONSTRAINTS];
  if (p->complete || (p->steps > PLANT->horizon_steps)) {
    return true;
  }
  bool covered = fleetgov_bound_rest(x, p->drive.command_a, p->bias_pa_s, ZERO, bounds);
  for (uint32_t i = 0U; covered && (i < FLEETGOV_CONSTRAINTS); i++) {
    covered = (bounds[i] + p->margins[i]) <= greater(ZERO, p->peaks[i]);
  }
  return covered;
}

static bool is_confirmed(const prediction *p) {
  return p->complete && !p->strayed && !has_violated(p) &&
         fleetgov_keeps_steady_margin(p->drive.command_a);
}

bool fleetgov_confirms(fleetgov_problem *problem, real command_a) {
  prediction p;
  real x[FLEETGOV_STATES];
  begin(&p, problem, command_a);
  (void)memcpy(x, problem->x, sizeof(x));
  while (p.steps < PLANT->prediction_steps) {
    const uint32_t stretch = stretch_of(PLANT->prediction_steps - p.steps);
    fleetgov_outputs out[STRETCH_STEPS];
    fleetgov_advance(&p.drive, stretch, x, out);
    take(&p, stretch, out, x);
    p.complete = completes(&p, x);
    if (p.complete || p.strayed || has_violated(&p)) {
      break;
    }
  }
  problem->work_left -= p.steps * PLAIN_STEP_WORK;
  return is_confirmed(&p);
}

/* Bounds the rest from where a trial would have got to under another command, to first order. */
static bool bound_at(const fleetgov_problem *problem, const fleetgov_trial *trial, real command_a,
                     real tangent_a, real bounds[]) {
  const real d = command_a - trial->command_a;
  const real x[FLEETGOV_STATES] = {trial->x[0] + (trial->s[0] * d), trial->x[1] + (trial->s[1] * d),
                                   trial->x[2] + (trial->s[2] * d),
                                   trial->x[3] + (trial->s[3] * d)};
  return fleetgov_bound_rest(x, command_a, problem->bias_pa_s, tangent_a, bounds);
}

bool fleetgov_should_end(const fleetgov_problem *problem, const fleetgov_trial *trial,
                         real command_a) {
  real bounds[FLEETGOV_CONSTRAINTS];
  bool ends = bound_at(problem, trial, command_a, ZERO, bounds);
  for (uint32_t i = 0U; ends && (i < FLEETGOV_CONSTRAINTS); i++) {
    ends = (bounds[i] + problem->margins[i]) <= (-END_AIM_SHARE * PLANT->steady_margins[i]);
  }
  return ends;
}

/* Whether the rows that were not predicted would hold at the trial's solution, if it has one. */
static bool later_rows_hold(const fleetgov_problem *problem, const fleetgov_trial *trial,
                            const row_terms *terms) {
  real bounds[FLEETGOV_CONSTRAINTS];
  const real d = trial->solution_a - trial->command_a;
  if (!trial->has_solution) {
    return true;
  }
  bool hold = bound_at(problem, trial, trial->solution_a, d, bounds);
  for (uint32_t i = 0U; hold && (i < FLEETGOV_CONSTRAINTS); i++) {
    hold = (bounds[i] + terms->allowances[i] + ((terms->half_mbar[i] * d) * d)) <= ZERO;
  }
  return hold;
}

static void predict_stretch(prediction *p, fleetgov_trial *trial, const row_terms *terms,
                            fleetgov_rows *rows) {
  const uint32_t stretch = stretch_of(PLANT->prediction_steps - p->steps);
  fleetgov_outputs out[STRETCH_STEPS];
  fleetgov_advance_with_slopes(&p->drive, stretch, trial->x, trial->s, out);
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    for (uint32_t step = 0U; step < stretch; step++) {
      /* No command can move surge or choke at step 0, so there their sign alone decides. */
      const bool fixed = ((p->steps + step) == 0U) && (i != STARVATION);
      fleetgov_rows_require(rows, fixed ? ZERO : terms->half_mbar[i],
                            rows->direction * out[step].slopes[i],
                            out[step].values[i] + (fixed ? p->margins[i] : terms->allowances[i]));
    }
  }
  take(p, stretch, out, trial->x);
}

/* It ends once its own rest is covered, and the rows that it leaves out hold at its solution. */
void fleetgov_try(fleetgov_problem *problem, const real mbar[], real command_a,
                  fleetgov_trial *trial) {
  prediction p;
  row_terms terms;
  fleetgov_rows rows;
  bool ended = false;
  begin(&p, problem, command_a);
  fleetgov_rows_begin(&rows, problem, command_a);
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    terms.half_mbar[i] = HALF * mbar[i];
    terms.allowances[i] = p.margins[i] + (AIM_SHARE_OF_TOLERANCE * PLANT->tolerances[i]) +
                          (AIM_SHARE_OF_ROUNDING * ROUNDING(i));
  }
  (void)memset(trial, 0, sizeof(*trial));
  (void)memcpy(trial->x, problem->x, sizeof(trial->x));
  trial->command_a = command_a;
  while (!ended && (p.steps < PLANT->prediction_steps)) {
    predict_stretch(&p, trial, &terms, &rows);
    p.complete = completes(&p, trial->x);
    trial->has_solution = fleetgov_rows_solve(&rows, problem, &trial->solution_a) && !p.strayed;
    if (p.complete) {
      ended = later_rows_hold(problem, trial, &terms);
    } else {
      /* More rows cannot make a solution appear, or a violation go. */
      ended = p.strayed || (!trial->has_solution && has_violated(&p));
    }
  }
  trial->steps = p.steps;
  trial->confirmed = is_confirmed(&p);
  problem->work_left -= p.steps * SLOPED_STEP_WORK;
}
