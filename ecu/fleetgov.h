/*
 * A reference governor for a fuel cell's air path, with its supervisor.
 *
 * The caller owns all memory. No function allocates, recurses, waits or changes global state, and
 * every loop has a fixed bound. One governor belongs to one task.
 */
#ifndef FLEETGOV_H
#define FLEETGOV_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Define FLEETGOV_DOUBLE for the library and its callers alike, or for neither. */
#ifdef FLEETGOV_DOUBLE
typedef double fleetgov_real;
#else
typedef float fleetgov_real;
#endif

/* Cathode pressure (Pa), compressor speed (rad/s), manifold pressure (Pa), integrator (kg). */
#define FLEETGOV_STATES 4U
/* Starvation (of the oxygen ratio), surge (Pa) and choke (Pa), the most important first. */
#define FLEETGOV_CONSTRAINTS 3U
#define FLEETGOV_MAX_SENSORS 6U

/* A network's inputs are the state, the previous command and the demand. */
#define FLEETGOV_FEATURES 6U
/* The largest network, with its output counted as a layer and as a unit. */
#define FLEETGOV_MAX_LAYERS 5U
#define FLEETGOV_MAX_UNITS 65U
#define FLEETGOV_MAX_WEIGHTS 640U

/* Anything but FLEETGOV_OK is worth an alarm. */
typedef enum {
  FLEETGOV_OK,
  FLEETGOV_NOT_FINITE,       /* An input is NaN or infinite. */
  FLEETGOV_OUTSIDE_ENVELOPE, /* An input is outside the range in which the equations hold. */
  FLEETGOV_IMPLAUSIBLE,      /* A reading is far from what the estimator expected. */
  FLEETGOV_VIOLATING,        /* The state is past a limit, and no command is admissible. */
  FLEETGOV_STUCK,            /* None has been for a whole horizon, and holding will violate. */
  FLEETGOV_DEMAND_BELOW_WINDOW,
  FLEETGOV_DEMAND_ABOVE_WINDOW
} fleetgov_health;

/* How a command came about. */
typedef enum {
  FLEETGOV_STEADY,    /* The demand equals the previous command. */
  FLEETGOV_CONFIRMED, /* A prediction shows that the command is admissible. */
  FLEETGOV_HELD,      /* The previous command stays. This is common on a healthy run. */
  FLEETGOV_UNCHECKED, /* The supervisor moved it along its ramp. */
  FLEETGOV_BLIND      /* The sample could not be trusted, so the command did not rise. */
} fleetgov_status;

/* One call of fleetgov_decide, as telemetry reports it. */
typedef struct {
  int64_t release;
  uint64_t number; /* Counts the calls since fleetgov_init, from 0. */
  fleetgov_real state[FLEETGOV_STATES];
  fleetgov_real previous_a;
  fleetgov_real demand_a;
  fleetgov_real applied_a;
} fleetgov_sample;

typedef struct {
  fleetgov_health health;
  const char *cause; /* The input or constraint that the health is about; "" if all is well. */
  fleetgov_status status;
  fleetgov_real unserved_a; /* The part of the demand above the window, or (negative) below it. */
  fleetgov_sample sample;
} fleetgov_decision;

/* What is learned. It is the export's, or comes from fleetgov_offer. */
typedef struct {
  int64_t release; /* 0 for no model, and -1 for one that no release gives this vehicle. */
  int64_t version; /* 0 for no network. */
  fleetgov_real mbar[FLEETGOV_CONSTRAINTS];
  fleetgov_real margins[FLEETGOV_CONSTRAINTS];
  bool has_margins;
  /* Of the inputs, and then of the output. */
  fleetgov_real offsets[FLEETGOV_FEATURES + 1U];
  fleetgov_real scales[FLEETGOV_FEATURES + 1U];
  uint32_t layer_count;
  uint32_t units[FLEETGOV_MAX_LAYERS];
  /* For each unit in turn, its bias and then its weights. */
  fleetgov_real weights[FLEETGOV_MAX_WEIGHTS];
} fleetgov_model;

/* The remaining types are here only so that the caller can own their memory. */

typedef struct {
  fleetgov_real x[FLEETGOV_STATES + 1U]; /* The state, and then a bias on the cathode's rate. */
  fleetgov_real p[FLEETGOV_STATES + 1U][FLEETGOV_STATES + 1U];
  fleetgov_real command_a;
  bool running;
  uint32_t gap_steps;
  uint32_t spikes;
} fleetgov_estimator;

typedef struct {
  fleetgov_real x[FLEETGOV_STATES];
  fleetgov_real command_a;
  fleetgov_real peaks[FLEETGOV_CONSTRAINTS];
  fleetgov_real sums[FLEETGOV_CONSTRAINTS];
  uint32_t steps;
  uint32_t last_step;
} fleetgov_outlook;

typedef struct {
  fleetgov_outlook holding;
  fleetgov_outlook moving;
  fleetgov_real bias_pa_s;
  fleetgov_real margins[FLEETGOV_CONSTRAINTS];
  bool under_way;
  bool needs_turn;

  uint32_t stuck_on;
} fleetgov_recovery;

typedef struct {
  fleetgov_decision last; /* Read this after fleetgov_decide. The other fields are private. */
  fleetgov_model model;
  fleetgov_estimator estimator;
  fleetgov_recovery recovery;
  fleetgov_real last_estimate[FLEETGOV_STATES];
  fleetgov_real ramp_a_per_s;
  bool ramp_below_window;
  bool last_was_trusted;
  uint64_t samples;
  uint32_t samples_to_settle;
  uint32_t samples_held;
  uint32_t samples_below_window;
} fleetgov_governor;

/* Starts a governor with the exported model and budget. */
void fleetgov_init(fleetgov_governor *governor);

/*
 * Returns the command to apply now. It is finite, and never rises against a lower demand. Call
 * this once in every step of the plant, which is 10 ms unless the parameter file has another.
 *
 * state       the four states; or, if sensors were exported, their readings in that order
 * previous_a  the command that was applied during the last step
 */
fleetgov_real fleetgov_decide(fleetgov_governor *governor, const fleetgov_real state[],
                              fleetgov_real previous_a, fleetgov_real demand_a);

/* Copies a model in for the next sample. It must not overlap a call of fleetgov_decide. */
void fleetgov_use(fleetgov_governor *governor, const fleetgov_model *model);

/*
 * Sets how fast the supervisor moves the command when it takes over; 100 A/s at first. With
 * below_window it follows a demand below the window, for a shutdown, and checks no constraint
 * there. Returns false, and changes nothing, unless the rate is finite and above 0.
 */
bool fleetgov_set_ramp(fleetgov_governor *governor, fleetgov_real a_per_s, bool below_window);

/* The name of what fleetgov_decide takes as state[index], such as "p_sm_pa"; NULL past the last. */
const char *fleetgov_input_name(size_t index);

/* The name of a health, such as "outside_envelope", for a log. */
const char *fleetgov_health_name(fleetgov_health health);

#ifdef __cplusplus
}
#endif

#endif
