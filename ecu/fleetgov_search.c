/*
 * The bounded governor. It makes at most `budget` predictions: at the network's nominal, at the
 * MNN-RG's proposal, and then at corrections. It takes the confirmed command nearest the target.
 */
#include "fleetgov_parts.h"

/* Of the window. A confirmed command stands unless a further trial promises this much. */
#define WORTHWHILE_SHARE REAL(0.0004 / 175.0)
/* A nominal is plausible up to this many times the step that its state has room for at rest. */
#define PLAUSIBLE_REACH REAL(1.5)
/* A plant that rides a limit has no room, yet may cross its window this often in a horizon. */
#define CROSSINGS_A_HORIZON REAL(7.5)
/* With a budget of one, the only trial takes this share of the room. */
#define TRIED_REACH REAL(0.8)
/* In the search for a trial whose prediction will end in time. */
#define END_HALVINGS 6U

static real window_width_a(void) {
  return PLANT->window_a.max - PLANT->window_a.min;
}

static real riding_step_a(void) {
  return (CROSSINGS_A_HORIZON * window_width_a()) / (real)PLANT->horizon_steps;
}

/* The step that would use up the room which the constraints have now, if the plant were at rest. */
static real reach_of(const fleetgov_problem *problem) {
  const fleetgov_range *window = &PLANT->window_a;
  /* A rise up to the idle current uses room that is already there, which no slope shows. */
  const real from_a =
      greater(problem->previous_a, lesser(PLANT->equations.idle_a, problem->target_a));
  const real share = (between(from_a, window->min, window->max) - window->min) / window_width_a();
  const real place = (share * ((real)REACH_POINTS - ONE)) + HALF;
  const uint32_t point = (uint32_t)place;
  const uint8_t direction = (problem->target_a > from_a) ? 1U : 0U;
  real values[FLEETGOV_CONSTRAINTS];
  real reach_a = TWO * PLANT->command_envelope_a.max;
  fleetgov_constraints(problem->x, from_a, values);
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    const real gain = PLANT->responses.gains[point][direction][i];
    const real room = greater(PLANT->responses.least_rooms[point][direction][i],
                              -(values[i] + problem->margins[i]));
    if (gain > ZERO) {
      reach_a = lesser(reach_a, room / gain);
    }
  }
  return (from_a - problem->previous_a) + reach_a;
}

/* The nominal, unless it is further off than the state can have room for. */
static real first_trial(const fleetgov_model *model, const fleetgov_problem *problem) {
  const real previous_a = problem->previous_a;
  const real reach_a = reach_of(problem);
  if (PLANT->budget == 1U) {
    /* There is no second chance, and a nominal lies on either side of the limit. */
    const real step_a = TRIED_REACH * reach_a;
    return fleetgov_goal(previous_a,
                         between(problem->target_a, previous_a - step_a, previous_a + step_a));
  }
  const real nominal_a = fleetgov_nominal(model, problem);
  return (MAGNITUDE(nominal_a - previous_a) <= ((PLAUSIBLE_REACH * reach_a) + riding_step_a()))
             ? nominal_a
             : previous_a;
}

/* A trial is wasted if its prediction is cut off, so it stays where the early end should pass. */
static real ending_in_time(const fleetgov_problem *problem, const fleetgov_trial *trial,
                           real best_a) {
  real passes_a = best_a;
  real fails_a = trial->solution_a;
  if ((trial->steps < PLANT->prediction_steps) || (trial->steps > PLANT->horizon_steps)) {
    return trial->solution_a;
  }
  if (fleetgov_should_end(problem, trial, trial->solution_a)) {
    return trial->solution_a;
  }
  for (uint32_t halving = 0U; halving < END_HALVINGS; halving++) {
    const real middle_a = HALF * (passes_a + fails_a);
    if (fleetgov_should_end(problem, trial, middle_a)) {
      passes_a = middle_a;
    } else {
      fails_a = middle_a;
    }
  }
  return (passes_a == best_a) ? fails_a : passes_a;
}

/* Writes a command nearer the target than the best so far, if one is worth a prediction. */
static bool next_trial(const fleetgov_problem *problem, const fleetgov_trial *trial, bool found,
                       real best_a, real *next_a) {
  *next_a = trial->has_solution ? ending_in_time(problem, trial, best_a) : trial->command_a;
  if (!trial->confirmed && (*next_a == trial->command_a)) {
    /* From near by, no solution means no room. From afar it may be the remainder's doing. */
    const bool no_room =
        !trial->has_solution && (MAGNITUDE(trial->command_a - best_a) <= riding_step_a());
    *next_a = no_room ? best_a : (HALF * (best_a + trial->command_a));
  }
  if (!found) {
    return *next_a != trial->command_a;
  }
  const real change_a = *next_a - best_a;
  const real gain_a = (problem->target_a > problem->previous_a) ? change_a : -change_a;
  /* The target itself is always worth reaching: a gentle demand must pass unchanged. */
  return (gain_a > (WORTHWHILE_SHARE * window_width_a())) ||
         ((gain_a > ZERO) && (*next_a == problem->target_a));
}

uint32_t fleetgov_most_work(void) {
  return (((PLANT->budget - 1U) * SLOPED_STEP_WORK) + PLAIN_STEP_WORK) * PLANT->prediction_steps;
}

bool fleetgov_search(const fleetgov_model *model, fleetgov_problem *problem, real *command_a) {
  /* Every command is confirmed, so Mbar only aims the trials. One that is absurd is cut back. */
  real mbar[FLEETGOV_CONSTRAINTS];
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    mbar[i] =
        between(model->mbar[i], PLANT->responses.least_mbar[i], PLANT->responses.most_mbar[i]);
  }
  real trial_a = first_trial(model, problem);
  bool found = false;
  bool goes_on = true;
  *command_a = problem->previous_a;
  for (uint32_t made = 1U; goes_on && (made < PLANT->budget); made++) {
    fleetgov_trial trial;
    fleetgov_try(problem, mbar, trial_a, &trial);
    if (trial.confirmed) {
      *command_a = trial_a;
      found = true;
    }
    goes_on = next_trial(problem, &trial, found, *command_a, &trial_a);
  }
  if (goes_on) {
    if (fleetgov_confirms(problem, trial_a)) {
      *command_a = trial_a;
      found = true;
    }
  }
  return found;
}
