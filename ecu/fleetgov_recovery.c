/*
 * Finds the lesser evil for a sample at which no command is admissible. Holding and moving are each
 * predicted until the early end or the horizon. That can be more work than one sample has left, so
 * a comparison goes on in the following samples.
 */
#include "fleetgov_parts.h"

/* In steady margins. A governor that rides a limit grazes it by less. */
#define GRAZE REAL(0.1)
/* Of an estimate's standard deviations. A fleet has many samples, so the alarm needs many. */
#define ALARM_DEVIATIONS REAL(5.0)
/* A plain step, and its sums. */
#define STRETCH_WORK ((STRETCH_STEPS * PLAIN_STEP_WORK) + 1U)

static real graze_of(uint32_t constraint) {
  return greater(PLANT->tolerances[constraint], GRAZE * PLANT->steady_margins[constraint]);
}

uint32_t fleetgov_violated(const fleetgov_estimator *estimator, const fleetgov_problem *problem) {
  real values[FLEETGOV_CONSTRAINTS];
  fleetgov_constraints(problem->x, problem->previous_a, values);
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    real excess = values[i] - graze_of(i);
    if ((excess > ZERO) && PLANT->has_estimator) {
      excess -= ALARM_DEVIATIONS * fleetgov_deviation(estimator, i, problem->previous_a);
    }
    if (excess > ZERO) {
      return i;
    }
  }
  return NO_CONSTRAINT;
}

void fleetgov_recovery_forget(fleetgov_recovery *recovery) {
  recovery->under_way = false;
  recovery->needs_turn = false;

  recovery->stuck_on = NO_CONSTRAINT;
}

static void begin_outlook(fleetgov_outlook *outlook, const fleetgov_problem *problem,
                          real command_a) {
  (void)memset(outlook, 0, sizeof(*outlook));
  (void)memcpy(outlook->x, problem->x, sizeof(outlook->x));
  outlook->command_a = command_a;
  outlook->last_step = PLANT->horizon_steps;
}

static void begin_comparison(fleetgov_recovery *recovery, const fleetgov_problem *problem,
                             real moved_a) {
  begin_outlook(&recovery->holding, problem, problem->previous_a);
  begin_outlook(&recovery->moving, problem, moved_a);
  recovery->bias_pa_s = problem->bias_pa_s;
  /* A rise must still keep the margins, but no margin is a reason to fall. */
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    recovery->margins[i] = (moved_a > problem->previous_a) ? problem->margins[i] : ZERO;
  }
  recovery->under_way = true;
}

static bool is_done(const fleetgov_outlook *outlook) {
  return outlook->steps > outlook->last_step;
}

/* Adds up each constraint's excess, max(y, 0). Equations that diverge end the outlook. */
static void look_a_stretch(const fleetgov_recovery *recovery, fleetgov_outlook *outlook) {
  const fleetgov_drive drive = fleetgov_drive_of(outlook->command_a, recovery->bias_pa_s);
  const uint32_t stretch = stretch_of((outlook->last_step + 1U) - outlook->steps);
  fleetgov_outputs out[STRETCH_STEPS];
  real bounds[FLEETGOV_CONSTRAINTS];
  fleetgov_advance(&drive, stretch, outlook->x, out);
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    for (uint32_t step = 0U; step < stretch; step++) {
      const real excess = greater(ZERO, out[step].values[i] + recovery->margins[i]);
      outlook->peaks[i] = greater(outlook->peaks[i], excess);
      outlook->sums[i] += excess;
    }
  }
  outlook->steps += stretch;
  if (!is_within(outlook->x[P_SM], &PLANT->equations.manifold_pa)) {
    outlook->last_step = outlook->steps - 1U;
  }
  bool covered =
      fleetgov_bound_rest(outlook->x, outlook->command_a, recovery->bias_pa_s, ZERO, bounds);
  for (uint32_t i = 0U; covered && (i < FLEETGOV_CONSTRAINTS); i++) {
    covered = (bounds[i] + recovery->margins[i]) <= ZERO;
  }
  if (covered) {
    outlook->steps = outlook->last_step + 1U;
  }
}

/* Returns false if the sample's work ran out first. */
static bool look_to_end(const fleetgov_recovery *recovery, fleetgov_outlook *outlook,
                        fleetgov_problem *problem) {
  while (!is_done(outlook) && (problem->work_left >= STRETCH_WORK)) {
    look_a_stretch(recovery, outlook);
    problem->work_left -= STRETCH_WORK;
  }
  return is_done(outlook);
}

/* The most important constraint that holding more than grazes. */
static uint32_t violated_by_holding(const fleetgov_recovery *recovery) {
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    if ((recovery->holding.peaks[i] - recovery->margins[i]) > graze_of(i)) {
      return i;
    }
  }
  return NO_CONSTRAINT;
}

/*
 * The most important constraint on which the two differ decides. Its peak comes first, and then its
 * sum, since no command can lower a peak that lies in the present state.
 */
static bool is_better(const fleetgov_outlook *one, const fleetgov_outlook *other) {
  if (one->last_step < other->last_step) {
    return false;
  }
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    if (MAGNITUDE(one->peaks[i] - other->peaks[i]) > PLANT->tolerances[i]) {
      return one->peaks[i] < other->peaks[i];
    }
    if (MAGNITUDE(one->sums[i] - other->sums[i]) > PLANT->tolerances[i]) {
      return one->sums[i] < other->sums[i];
    }
  }
  return false;
}

/* Goes on with the comparison, and returns whether it has just ended in favour of moving. */
static bool compare(fleetgov_recovery *recovery, fleetgov_problem *problem, uint32_t violated) {
  fleetgov_outlook *moving = &recovery->moving;
  if (!look_to_end(recovery, &recovery->holding, problem)) {
    return false;
  }
  recovery->stuck_on = violated_by_holding(recovery);
  if ((moving->command_a == recovery->holding.command_a) ||
      ((violated == NO_CONSTRAINT) && (recovery->stuck_on == NO_CONSTRAINT))) {
    recovery->under_way = false;
    return false;
  }
  if (moving->steps == 0U) {
    moving->last_step = recovery->holding.last_step;
  }
  recovery->under_way = !look_to_end(recovery, moving, problem);
  return !recovery->under_way && is_better(moving, &recovery->holding);
}

static bool is_same_way(const fleetgov_recovery *recovery, real step_a) {
  const real compared_a = recovery->moving.command_a - recovery->holding.command_a;
  return ((compared_a > ZERO) == (step_a > ZERO)) && ((compared_a < ZERO) == (step_a < ZERO));
}

bool fleetgov_is_lessened(fleetgov_recovery *recovery, fleetgov_problem *problem, uint32_t violated,
                          real moved_a) {
  /* Less current takes less oxygen, whatever a prediction from a faulty sensor makes of it. */
  if ((violated == STARVATION) && (moved_a < problem->previous_a)) {
    fleetgov_recovery_forget(recovery);
    return true;
  }
  const bool had_little = problem->work_left < (fleetgov_most_work() / 2U);
  if (!(recovery->under_way && is_same_way(recovery, moved_a - problem->previous_a))) {
    begin_comparison(recovery, problem, moved_a);
  }
  const bool lessens = compare(recovery, problem, violated);
  recovery->needs_turn = recovery->under_way && had_little;
  return lessens;
}
