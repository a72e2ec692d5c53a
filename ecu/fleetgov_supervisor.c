/*
 * Answers for the command. It checks a sample's inputs, lets the governor decide, and takes over
 * where the governor cannot vouch.
 */
#include "fleetgov_parts.h"

#define USUAL_RAMP_A_PER_S REAL(100.0)
/* In horizons. A governor takes about one to cross the whole window. */
#define SHUTDOWN_PATIENCE 2U
/* After two bad samples an estimator may have started anew, perhaps from a bad measurement. */
#define SETTLING_SAMPLES 10U

void fleetgov_init(fleetgov_governor *governor) {
  (void)memset(governor, 0, sizeof(*governor));
  governor->last.cause = "";
  governor->ramp_a_per_s = USUAL_RAMP_A_PER_S;
  for (uint32_t i = 0U; i < FLEETGOV_STATES; i++) {
    governor->last_estimate[i] = HALF * (PLANT->envelope[i].min + PLANT->envelope[i].max);
  }
  fleetgov_recovery_forget(&governor->recovery);
  fleetgov_use(governor, &fleetgov_exported_model);
}

void fleetgov_use(fleetgov_governor *governor, const fleetgov_model *model) {
  governor->model = *model;
}

bool fleetgov_set_ramp(fleetgov_governor *governor, fleetgov_real a_per_s, bool below_window) {
  if (!((a_per_s > ZERO) && is_finite(a_per_s))) {
    return false;
  }
  governor->ramp_a_per_s = a_per_s;
  governor->ramp_below_window = below_window;
  return true;
}

const char *fleetgov_input_name(size_t index) {
  return (index < PLANT->sensor_count) ? PLANT->sensors[index].name : NULL;
}

const char *fleetgov_health_name(fleetgov_health health) {
  static const char *const names[8] = {
      "ok",        "not_finite", "outside_envelope",    "implausible",
      "violating", "stuck",      "demand_below_window", "demand_above_window"};
  return ((uint32_t)health < 8U) ? names[health] : "unknown";
}

static void report(fleetgov_decision *decision, fleetgov_health health, const char *cause) {
  decision->health = health;
  decision->cause = cause;
}

static uint32_t counted_on(uint32_t count) {
  return (count == UINT32_MAX) ? count : (count + 1U);
}

/* The first input that is not finite stands, or else the first that is outside the envelope. */
static void check_input(fleetgov_decision *decision, const char *name, real value, bool inside) {
  if (!is_finite(value) && (decision->health != FLEETGOV_NOT_FINITE)) {
    report(decision, FLEETGOV_NOT_FINITE, name);
  }
  if (!inside && (decision->health == FLEETGOV_OK)) {
    report(decision, FLEETGOV_OUTSIDE_ENVELOPE, name);
  }
}

/* Returns whether the readings, at least, are usable. */
static bool check_inputs(fleetgov_decision *decision, const real readings[]) {
  const fleetgov_sample *sample = &decision->sample;
  report(decision, FLEETGOV_OK, "");
  for (uint32_t i = 0U; i < PLANT->sensor_count; i++) {
    const fleetgov_sensor *sensor = &PLANT->sensors[i];
    check_input(decision, sensor->name, readings[i], is_within(readings[i], &sensor->range));
  }
  const bool readings_usable = decision->health == FLEETGOV_OK;
  check_input(decision, "previous_a", sample->previous_a,
              is_within(sample->previous_a, &PLANT->command_envelope_a));
  check_input(decision, "demand_a", sample->demand_a, true);
  return readings_usable;
}

/* Fills in the problem's state. Returns true if an estimator's start took the sample's time. */
static bool observe(fleetgov_governor *governor, const real readings[], fleetgov_problem *problem) {
  fleetgov_estimator *estimator = &governor->estimator;
  fleetgov_estimation how = ESTIMATOR_RAN;
  if (!PLANT->has_estimator) {
    (void)memcpy(problem->x, readings, sizeof(problem->x));
  } else if (governor->last.health != FLEETGOV_OK) {
    fleetgov_estimator_skip(estimator, problem->previous_a);
  } else {
    const uint32_t sensor = fleetgov_estimator_take(estimator, readings, problem->previous_a, &how);
    /* One that is lost at every sample would otherwise hold the command for good, with no alarm. */
    if ((sensor != NO_SENSOR) || (how == ESTIMATOR_LOST)) {
      report(&governor->last, FLEETGOV_IMPLAUSIBLE,
             (sensor != NO_SENSOR) ? PLANT->sensors[sensor].name : "estimate");
    }
    if (fleetgov_is_inside_envelope(estimator->x)) {
      (void)memcpy(governor->last_estimate, estimator->x, sizeof(governor->last_estimate));
    }
    (void)memcpy(problem->x, estimator->x, sizeof(problem->x));
    problem->bias_pa_s = estimator->x[BIAS];
  }
  return how != ESTIMATOR_RAN;
}

/* Telemetry has the readings or the estimate. A bad reading must show in it either way. */
static void record_state(fleetgov_governor *governor, const real readings[]) {
  const fleetgov_health health = governor->last.health;
  real *state = governor->last.sample.state;
  (void)memcpy(state, governor->last_estimate, sizeof(governor->last_estimate));
  if (PLANT->reports_estimate && ((health == FLEETGOV_OK) || (health == FLEETGOV_IMPLAUSIBLE))) {
    return;
  }
  bool signal_is_wild = false;
  for (uint32_t i = 0U; i < PLANT->sensor_count; i++) {
    const fleetgov_sensor *sensor = &PLANT->sensors[i];
    signal_is_wild = signal_is_wild || ((sensor->measures >= FLEETGOV_STATES) &&
                                        !is_within(readings[i], &sensor->range));
  }
  for (uint32_t i = 0U; signal_is_wild && (i < FLEETGOV_STATES); i++) {
    state[i] = REAL(NAN);
  }
  fleetgov_copy_measured(readings, state);
}

/* One step of the ramp. */
static real ramped(const fleetgov_governor *governor, real from_a, real towards_a) {
  const real step_a = governor->ramp_a_per_s * PLANT->step_s;
  return between(towards_a, from_a - step_a, from_a + step_a);
}

/* One step towards a lower demand. A shutdown ends at 0, however low the demand. */
static real fallen(const fleetgov_governor *governor, real from_a) {
  const real demand_a = governor->last.sample.demand_a;
  const real target_a = greater(demand_a, governor->ramp_below_window ? ZERO : PLANT->window_a.min);
  return (is_finite(demand_a) && (target_a < from_a)) ? ramped(governor, from_a, target_a) : from_a;
}

/* Sets what the governor aims at. Returns false if it must hold. */
static bool aim(const fleetgov_governor *governor, fleetgov_problem *problem) {
  const fleetgov_range *window = &PLANT->window_a;
  const real demand_a = governor->last.sample.demand_a;
  const bool settling = governor->samples_to_settle > 0U;
  problem->target_a = between(demand_a, window->min, window->max);
  /* The window's edge must not pull the command up against a lower demand. */
  if ((problem->target_a > problem->previous_a) && ((demand_a < window->min) || settling)) {
    problem->target_a = problem->previous_a;
    return false;
  }
  if (settling) {
    problem->target_a =
        between(ramped(governor, problem->previous_a, problem->target_a), window->min, window->max);
  }
  return true;
}

/* For a sample that the governor has left at its previous command. */
static real recovered(fleetgov_governor *governor, fleetgov_problem *problem) {
  static const char *const names[FLEETGOV_CONSTRAINTS] = {"starvation", "surge_pa", "choke_pa"};
  fleetgov_recovery *recovery = &governor->recovery;
  const uint32_t violated = fleetgov_violated(&governor->estimator, problem);
  const real moved_a = ramped(governor, problem->previous_a, problem->target_a);
  bool moves = false;
  const bool may_be_stuck =
      (violated == NO_CONSTRAINT) && (governor->samples_held > PLANT->horizon_steps);
  if (may_be_stuck || ((violated != NO_CONSTRAINT) && (moved_a != problem->previous_a))) {
    moves = fleetgov_is_lessened(recovery, problem, violated, moved_a);
  } else {
    fleetgov_recovery_forget(recovery);
  }
  if (violated != NO_CONSTRAINT) {
    report(&governor->last, FLEETGOV_VIOLATING, names[violated]);
  } else if (recovery->stuck_on != NO_CONSTRAINT) {
    report(&governor->last, FLEETGOV_STUCK, names[recovery->stuck_on]);
  } else {
    moves = false;
  }
  if (moves) {
    governor->last.status = FLEETGOV_UNCHECKED;
  }
  return moves ? moved_a : problem->previous_a;
}

/* From the window's edge on, or from wherever a governor that cannot reach it has stopped. */
static bool is_shutting_down(const fleetgov_governor *governor) {
  return governor->ramp_below_window && (governor->samples_below_window > 0U) &&
         ((governor->last.sample.previous_a <= PLANT->window_a.min) ||
          (governor->samples_below_window > (SHUTDOWN_PATIENCE * PLANT->horizon_steps)));
}

static real governed(fleetgov_governor *governor, fleetgov_problem *problem, bool has_time) {
  fleetgov_decision *decision = &governor->last;
  const real demand_a = decision->sample.demand_a;
  const bool may_move = aim(governor, problem);
  const bool wants_to_move = problem->target_a != problem->previous_a;
  real command_a = problem->previous_a;
  problem->work_left = has_time ? fleetgov_most_work() : 0U;
  decision->status = (may_move && !wants_to_move) ? FLEETGOV_STEADY : FLEETGOV_HELD;
  if (has_time && wants_to_move && PLANT->has_estimator) {
    fleetgov_set_margins(&governor->model, problem);
  }
  if (has_time && wants_to_move && !governor->recovery.needs_turn) {
    if (fleetgov_search(&governor->model, problem, &command_a)) {
      decision->status = FLEETGOV_CONFIRMED;
    }
  }
  if (decision->status == FLEETGOV_CONFIRMED) {
    governor->samples_held = 0U;
    fleetgov_recovery_forget(&governor->recovery);
  } else {
    governor->samples_held = wants_to_move ? counted_on(governor->samples_held) : 0U;
    command_a = recovered(governor, problem);
  }
  if ((decision->health == FLEETGOV_OK) && !is_within(demand_a, &PLANT->window_a)) {
    report(decision,
           (demand_a < PLANT->window_a.min) ? FLEETGOV_DEMAND_BELOW_WINDOW
                                            : FLEETGOV_DEMAND_ABOVE_WINDOW,
           "demand_a");
  }
  const real fallen_a = fallen(governor, problem->previous_a);
  if (is_shutting_down(governor) && (fallen_a < command_a)) {
    decision->status = FLEETGOV_UNCHECKED;
    command_a = fallen_a;
  }
  if ((decision->health != FLEETGOV_OK) && (decision->status == FLEETGOV_STEADY)) {
    decision->status = FLEETGOV_HELD;
  }
  return command_a;
}

/* A previous command of 0 is believed, whatever the last one was: the vehicle may have cut it. */
static real likely_previous(const fleetgov_governor *governor, bool readings_usable) {
  const fleetgov_sample *sample = &governor->last.sample;
  const real slack_a = PLANT->window_a.max - PLANT->window_a.min;
  const real top_a = PLANT->command_envelope_a.max;
  const bool believable =
      (sample->previous_a >= -slack_a) && (sample->previous_a <= (top_a + slack_a));
  if (governor->samples > 0U) {
    /* The sample still has the last command as the one applied. */
    const bool suspect =
        (sample->previous_a > top_a) || (governor->last.health == FLEETGOV_IMPLAUSIBLE);
    if (!believable) {
      return sample->applied_a;
    }
    return suspect ? lesser(sample->previous_a, sample->applied_a) : sample->previous_a;
  }
  if (believable) {
    return sample->previous_a;
  }
  /* Only a state inside the envelope shows that the plant is running. */
  return (readings_usable && is_finite(sample->demand_a))
             ? between(sample->demand_a, ZERO, PLANT->window_a.min)
             : ZERO;
}

/* For a sample that cannot be trusted. */
static real blind(fleetgov_governor *governor, bool readings_usable) {
  const real from_a = likely_previous(governor, readings_usable);
  governor->last.status = FLEETGOV_BLIND;
  fleetgov_recovery_forget(&governor->recovery);
  /* The last decision holds for a whole horizon, so one bad sample is no reason to leave it. */
  return (governor->last_was_trusted && (from_a > PLANT->window_a.min)) ? from_a
                                                                        : fallen(governor, from_a);
}

/* The demand's distance from the window, less what a shutdown has served of it. */
static real unserved_of(real demand_a, real command_a) {
  if (!is_finite(demand_a)) {
    return ZERO;
  }
  return (demand_a > PLANT->window_a.max)
             ? (demand_a - PLANT->window_a.max)
             : lesser(ZERO, demand_a - lesser(PLANT->window_a.min, command_a));
}

fleetgov_real fleetgov_decide(fleetgov_governor *governor, const fleetgov_real state[],
                              fleetgov_real previous_a, fleetgov_real demand_a) {
  fleetgov_sample *sample = &governor->last.sample;
  fleetgov_problem problem;
  (void)memset(&problem, 0, sizeof(problem));
  problem.previous_a = previous_a;
  sample->release = governor->model.release;
  sample->number = governor->samples;
  sample->previous_a = previous_a;
  sample->demand_a = demand_a;
  governor->samples_below_window =
      (demand_a < PLANT->window_a.min) ? counted_on(governor->samples_below_window) : 0U;

  const bool readings_usable = check_inputs(&governor->last, state);
  const bool started = observe(governor, state, &problem);
  const bool trusted = governor->last.health == FLEETGOV_OK;
  record_state(governor, state);
  sample->applied_a =
      trusted ? governed(governor, &problem, !started) : blind(governor, readings_usable);
  governor->last.unserved_a = unserved_of(demand_a, sample->applied_a);

  if (PLANT->has_estimator && !trusted && !governor->last_was_trusted) {
    governor->samples_to_settle = SETTLING_SAMPLES;
  } else {
    governor->samples_to_settle -= (governor->samples_to_settle > 0U) ? 1U : 0U;
  }
  governor->last_was_trusted = trusted;
  governor->samples++;
  return sample->applied_a;
}
