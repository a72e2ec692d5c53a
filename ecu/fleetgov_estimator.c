/*
 * Estimates the state from the sensors that the vehicle has. This file has the rules for bad
 * samples and for starting. The filter moves on by one step in every sample, usable or not, so a
 * gap leaves no work to catch up on.
 */
#include "fleetgov_parts.h"

/* After a longer gap it starts anew. */
#define MAX_GAP_STEPS 50U
/* In deviations of sensor and model together. */
#define PLAUSIBLE_DEVIATIONS REAL(20.0)
/* Never more in a row, or the estimate could not follow a plant that has really changed. */
#define MAX_SPIKES 3U
/* At a start, the first readings are taken so many times, to find the states with no sensor. */
#define RESTING_STEPS 30U

bool fleetgov_is_inside_envelope(const real x[]) {
  bool inside = true;
  for (uint32_t i = 0U; i < FLEETGOV_STATES; i++) {
    inside = inside && is_within(x[i], &PLANT->envelope[i]);
  }
  return inside;
}

/* Writes the readings of states into a state, and leaves the rest of it. */
void fleetgov_copy_measured(const real readings[], real x[]) {
  for (uint32_t i = 0U; i < PLANT->sensor_count; i++) {
    if (PLANT->sensors[i].measures < FLEETGOV_STATES) {
      x[PLANT->sensors[i].measures] = readings[i];
    }
  }
}

real fleetgov_gauge(const fleetgov_sensor *sensor, const real x[], real command_a,
                    real gradient[]) {
  const fleetgov_equations *e = &PLANT->equations;
  if (sensor->measures < FLEETGOV_STATES) {
    (void)memset(gradient, 0, FLEETGOV_STATES * sizeof(real));
    gradient[sensor->measures] = ONE;
    return x[sensor->measures];
  }
  const real flow = fleetgov_flow(x, gradient);
  if (sensor->measures == AIR_FLOW) {
    return flow;
  }
  /* Eq. 26: v_cm = g1 a + g2 + kp (c15 a - W) + ki z */
  const fleetgov_drive drive = fleetgov_drive_of(command_a, ZERO);
  gradient[OMEGA] *= -e->kp;
  gradient[P_SM] *= -e->kp;
  gradient[INTEGRATOR] = e->ki;
  return drive.voltage + (e->kp * (drive.flow - flow)) + (e->ki * x[INTEGRATOR]);
}

/* Takes the readings of the states, or else those of the other signals. */
static void correct_by(fleetgov_estimator *estimator, const real readings[], bool states) {
  const real max_bias = PLANT->uncertainty.max_bias_pa_s;
  for (uint32_t i = 0U; i < PLANT->sensor_count; i++) {
    const fleetgov_sensor *sensor = &PLANT->sensors[i];
    if ((sensor->measures < FLEETGOV_STATES) == states) {
      real gradient[FLEETGOV_STATES];
      const real expected = fleetgov_gauge(sensor, estimator->x, estimator->command_a, gradient);
      fleetgov_kalman_correct(
          estimator, gradient, readings[i] - expected,
          (sensor->noise * sensor->noise) + (sensor->model_error * sensor->model_error));
    }
  }
  if (!states) {
    estimator->x[BIAS] = between(estimator->x[BIAS], -max_bias, max_bias);
  }
}

/* The states come first, so that a signal's equation is linearised at the best point. */
static void correct(fleetgov_estimator *estimator, const real readings[]) {
  correct_by(estimator, readings, true);
  correct_by(estimator, readings, false);
}

static void believe(fleetgov_estimator *estimator, const real readings[]) {
  fleetgov_copy_measured(readings, estimator->x);
  fleetgov_kalman_reset(estimator);
}

/* The steady state of the nearest command in the window, from a table. */
void fleetgov_resting_state(real command_a, real x[]) {
  const fleetgov_range *window = &PLANT->window_a;
  const real share =
      (between(command_a, window->min, window->max) - window->min) / (window->max - window->min);
  const real place = share * ((real)RESTING_POINTS - ONE);
  const uint32_t below = (uint32_t)lesser(place, (real)RESTING_POINTS - TWO);
  for (uint32_t i = 0U; i < FLEETGOV_STATES; i++) {
    const real low = PLANT->resting[below][i];
    x[i] = low + ((place - (real)below) * (PLANT->resting[below + 1U][i] - low));
  }
}

static void rest(fleetgov_estimator *estimator) {
  fleetgov_resting_state(estimator->command_a, estimator->x);
  estimator->x[BIAS] = ZERO;
}

static bool has_every_state(void) {
  uint32_t measured = 0U;
  for (uint32_t i = 0U; i < PLANT->sensor_count; i++) {
    measured += (PLANT->sensors[i].measures < FLEETGOV_STATES) ? 1U : 0U;
  }
  return measured == FLEETGOV_STATES;
}

/* With nothing before to go on, the states with no sensor are those of a plant at rest. */
static void start(fleetgov_estimator *estimator, const real readings[]) {
  rest(estimator);
  believe(estimator, readings);
  if (!has_every_state()) {
    for (uint32_t step = 0U; step < RESTING_STEPS; step++) {
      fleetgov_kalman_predict(estimator, estimator->command_a);
      correct(estimator, readings);
    }
  }
  believe(estimator, readings);
  correct_by(estimator, readings, false);
  if (!fleetgov_is_inside_envelope(estimator->x)) {
    rest(estimator);
    believe(estimator, readings);
  }
  estimator->running = true;
}

static uint32_t find_implausible(const fleetgov_estimator *estimator, const real readings[]) {
  const real steps = greater(ONE, (real)estimator->gap_steps - ONE);
  for (uint32_t i = 0U; i < PLANT->sensor_count; i++) {
    const fleetgov_sensor *sensor = &PLANT->sensors[i];
    real gradient[FLEETGOV_STATES];
    const real expected = fleetgov_gauge(sensor, estimator->x, estimator->command_a, gradient);
    /* What one step of the equations gets wrong in this reading. */
    real step_error = sensor->model_error;
    for (uint32_t j = 0U; j < FLEETGOV_STATES; j++) {
      step_error += MAGNITUDE(gradient[j]) * PLANT->uncertainty.process_noise[j];
    }
    /* A state with no sensor noise is known, whatever the equations say. */
    if ((sensor->noise > ZERO) &&
        (MAGNITUDE(readings[i] - expected) >
         (PLAUSIBLE_DEVIATIONS * (sensor->noise + (steps * step_error))))) {
      return i;
    }
  }
  return NO_SENSOR;
}

void fleetgov_estimator_skip(fleetgov_estimator *estimator, real previous_a) {
  if (is_within(previous_a, &PLANT->command_envelope_a)) {
    estimator->command_a = previous_a;
  }
  estimator->running = estimator->running && (estimator->gap_steps < MAX_GAP_STEPS);
  if (estimator->running) {
    fleetgov_kalman_predict(estimator, estimator->command_a);
    estimator->gap_steps++;
  }
}

uint32_t fleetgov_estimator_take(fleetgov_estimator *estimator, const real readings[],
                                 real previous_a, fleetgov_estimation *how) {
  fleetgov_estimator_skip(estimator, previous_a);
  const uint32_t implausible =
      estimator->running ? find_implausible(estimator, readings) : NO_SENSOR;
  *how = ESTIMATOR_RAN;
  if ((implausible != NO_SENSOR) && (estimator->spikes < MAX_SPIKES)) {
    estimator->spikes++;
    return implausible;
  }
  estimator->spikes = 0U;
  estimator->gap_steps = 0U;
  if (implausible != NO_SENSOR) {
    /* Filtering it in would spoil the bias for seconds, if it is only another spike. */
    believe(estimator, readings);
    correct_by(estimator, readings, false);
  } else if (estimator->running) {
    correct(estimator, readings);
  } else {
    /* There is nothing to correct yet. */
  }
  if (!(estimator->running && fleetgov_is_inside_envelope(estimator->x))) {
    *how = estimator->running ? ESTIMATOR_LOST : ESTIMATOR_STARTED;
    start(estimator, readings);
  }
  return implausible;
}

/* A constraint's standard deviation at the estimate. */
real fleetgov_deviation(const fleetgov_estimator *estimator, uint32_t constraint, real command_a) {
  const fleetgov_equations *e = &PLANT->equations;
  const real *x = estimator->x;
  real g[FLEETGOV_STATES];
  const real flow = fleetgov_flow(x, g);
  if (constraint != STARVATION) {
    const real by_flow = (constraint == SURGE) ? e->surge_by_flow : e->choke_by_flow;
    g[OMEGA] *= by_flow;
    g[P_SM] = (g[P_SM] * by_flow) - ONE;
    return ROOT(fleetgov_kalman_variance(estimator, g));
  }
  g[P_CA] = e->c17 / (e->c16 * command_a);
  g[OMEGA] = ZERO;
  g[P_SM] = -g[P_CA];
  /* With no sensor on the cathode, an error in the manifold's capacity is one in p_ca. */
  const real hidden =
      g[P_CA] * PLANT->uncertainty.cathode_error_share * ((flow / e->c14) - (x[P_SM] - x[P_CA]));
  return ROOT(fleetgov_kalman_variance(estimator, g) + (hidden * hidden));
}
