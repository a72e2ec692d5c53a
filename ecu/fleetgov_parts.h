/* What the governor's files offer each other. It is private. */
#ifndef FLEETGOV_PARTS_H
#define FLEETGOV_PARTS_H

#include "fleetgov_plant.h"

/* The steps between two tests for a prediction's early end. */
#define STRETCH_STEPS 4U

static inline uint32_t stretch_of(uint32_t steps_left) {
  return (steps_left < STRETCH_STEPS) ? steps_left : STRETCH_STEPS;
}

/* The work of a step, in the units of fleetgov_problem's work_left. */
#define PLAIN_STEP_WORK 2U
#define SLOPED_STEP_WORK 3U

#define NO_SENSOR FLEETGOV_MAX_SENSORS

/* One trusted sample, as the governor sees it. */
typedef struct {
  real x[FLEETGOV_STATES];
  real bias_pa_s;
  real margins[FLEETGOV_CONSTRAINTS];
  real previous_a;
  real target_a; /* Inside the window, or else previous_a. */
  uint32_t work_left;
} fleetgov_problem;

/* --- fleetgov_air_path.c --- */

/* The terms of the equations that stay as they are while a command is held. */
typedef struct {
  real command_a;
  real cathode;
  real voltage;
  real flow;
  real oxygen_by_drop;
} fleetgov_drive;

/* What a step shows of the state at its start. */
typedef struct {
  real values[FLEETGOV_CONSTRAINTS];
  real slopes[FLEETGOV_CONSTRAINTS]; /* By the command. A plain step leaves them. */
  real exponent;
} fleetgov_outputs;

fleetgov_drive fleetgov_drive_of(real command_a, real bias_pa_s);
/* Runge-Kutta steps in place, with an output for each. s is the state's slope by the command. */
void fleetgov_advance(const fleetgov_drive *drive, uint32_t steps, real x[],
                      fleetgov_outputs out[]);
void fleetgov_advance_with_slopes(const fleetgov_drive *drive, uint32_t steps, real x[], real s[],
                                  fleetgov_outputs out[]);
/* Column j is the change of the four rates with state j. */
void fleetgov_jacobian(const real x[], real columns[][FLEETGOV_STATES]);
/* Returns the compressor's flow, and writes its derivative by each state. */
real fleetgov_flow(const real x[], real gradient[]);
void fleetgov_constraints(const real x[], real command_a, real values[]);
void fleetgov_steady_constraints(real command_a, real values[]);

/* --- fleetgov_early_end.c --- */

bool fleetgov_bound_rest(const real x[], real command_a, real bias_pa_s, real tangent_a,
                         real bounds[]);

/* --- fleetgov_network.c --- */

real fleetgov_nominal(const fleetgov_model *model, const fleetgov_problem *problem);

/* --- fleetgov_rows.c --- */

/* The steps u from a predicted command towards the target that satisfy the rows so far. */
typedef struct {
  real command_a;
  real direction;
  real goal_a;
  real goal_u;
  real low;
  real high;
  real hole_start;
  real hole_end;
} fleetgov_rows;

bool fleetgov_keeps_steady_margin(real command_a);
/* The command nearest the target, on the way there, that keeps the steady margins. */
real fleetgov_goal(real previous_a, real target_a);
void fleetgov_rows_begin(fleetgov_rows *rows, const fleetgov_problem *problem, real command_a);
void fleetgov_rows_require(fleetgov_rows *rows, real a, real b, real c);
bool fleetgov_rows_solve(const fleetgov_rows *rows, const fleetgov_problem *problem,
                         real *solution_a);

/* --- fleetgov_prediction.c --- */

/* What a prediction with slopes has shown. */
typedef struct {
  real command_a;
  bool confirmed;
  bool has_solution;
  real solution_a;
  uint32_t steps;
  /* Where it ended, and that by the command. */
  real x[FLEETGOV_STATES];
  real s[FLEETGOV_STATES];
} fleetgov_trial;

void fleetgov_try(fleetgov_problem *problem, const real mbar[], real command_a,
                  fleetgov_trial *trial);
bool fleetgov_confirms(fleetgov_problem *problem, real command_a);
/* Whether a prediction at another command should be able to end where the trial's did. */
bool fleetgov_should_end(const fleetgov_problem *problem, const fleetgov_trial *trial,
                         real command_a);

/* --- fleetgov_search.c --- */

/* The work of a search whose predictions all take their greatest length. */
uint32_t fleetgov_most_work(void);
/* Writes the confirmed command nearest the target, if there is one. */
bool fleetgov_search(const fleetgov_model *model, fleetgov_problem *problem, real *command_a);

/* --- fleetgov_kalman.c --- */

void fleetgov_kalman_reset(fleetgov_estimator *filter);
void fleetgov_kalman_predict(fleetgov_estimator *filter, real command_a);
void fleetgov_kalman_correct(fleetgov_estimator *filter, const real gradient[], real innovation,
                             real noise_variance);
real fleetgov_kalman_variance(const fleetgov_estimator *filter, const real gradient[]);

/* --- fleetgov_estimator.c --- */

/* Returns what a sensor would read with no noise, and writes its derivative by each state. */
real fleetgov_gauge(const fleetgov_sensor *sensor, const real x[], real command_a, real gradient[]);
/* For a sample that cannot be used. */
void fleetgov_estimator_skip(fleetgov_estimator *estimator, real previous_a);
/* An estimator that is lost has left the envelope, and has started again. */
typedef enum { ESTIMATOR_RAN, ESTIMATOR_STARTED, ESTIMATOR_LOST } fleetgov_estimation;

/* Returns a sensor whose reading is implausible, or NO_SENSOR. */
uint32_t fleetgov_estimator_take(fleetgov_estimator *estimator, const real readings[],
                                 real previous_a, fleetgov_estimation *how);
real fleetgov_deviation(const fleetgov_estimator *estimator, uint32_t constraint, real command_a);
void fleetgov_resting_state(real command_a, real x[]);
void fleetgov_copy_measured(const real readings[], real x[]);
bool fleetgov_is_inside_envelope(const real x[]);

/* --- fleetgov_margins.c --- */

void fleetgov_set_margins(const fleetgov_model *model, fleetgov_problem *problem);

/* --- fleetgov_recovery.c --- */

/* The most important constraint that the sample is past, or NO_CONSTRAINT. */
uint32_t fleetgov_violated(const fleetgov_estimator *estimator, const fleetgov_problem *problem);
void fleetgov_recovery_forget(fleetgov_recovery *recovery);
/* Whether moved_a breaks the limits less than holding. It also keeps stuck_on up to date. */
bool fleetgov_is_lessened(fleetgov_recovery *recovery, fleetgov_problem *problem, uint32_t violated,
                          real moved_a);

#endif
