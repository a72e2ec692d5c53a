/* The constants that `fleetgov ecu export` writes into fleetgov_exported.c. It is private. */
#ifndef FLEETGOV_PLANT_H
#define FLEETGOV_PLANT_H

#include "fleetgov_math.h"

/* Places in a state. */
#define P_CA 0U
#define OMEGA 1U
#define P_SM 2U
#define INTEGRATOR 3U
#define BIAS 4U

/* A sensor measures one of the four states, or this, or else the motor's voltage. */
#define AIR_FLOW 4U

/* Places among the constraints. */
#define STARVATION 0U
#define SURGE 1U
#define CHOKE 2U
#define NO_CONSTRAINT 3U

#define REACH_POINTS 17U
#define RESTING_POINTS 9U
#define MAX_STEADY_RANGES 4U
#define NO_CELL 65535U

typedef struct {
  real min;
  real max;
} fleetgov_range;

/* False for NaN. */
static inline bool is_within(real x, const fleetgov_range *range) {
  return (x >= range->min) && (x <= range->max);
}

/* The air path's equations. Names are those of Appendix D of Ayubirad and Ossareh (2025). */
typedef struct {
  /* The compressor's map. Polynomials have the lowest power first. */
  /* t = root_slope sqrt(p_sm) + root_offset */
  real root_slope;
  real root_offset;
  real head[8];      /* h(t) = (p_sm / p_atm)^c9 - 1 */
  real middle_rad_s; /* s = omega - middle_rad_s */
  /* Of s, and with the map's constant factors in them. */
  real phi[5];
  real beta[3];
  real psi[6];

  real mu1;
  real mu2;
  real mu3;
  real mu4;
  real mu5;
  real c6;
  real c7;
  real c9;
  real c10;
  real c11;
  real c11_c12;
  real c14;
  real c15;
  real c16;
  real c17;
  real g1;
  real g2;
  real kp;
  real ki;
  real ambient_pa;
  real choked_pa;
  real idle_a;

  real min_oxygen_ratio;
  real surge_by_flow;
  real surge_offset_pa;
  real choke_by_flow;
  real choke_offset_pa;

  /* A prediction that leaves these confirms nothing, since its rounding was not measured there. */
  fleetgov_range manifold_pa;
  fleetgov_range speed_rad_s;
  fleetgov_range exponent;
} fleetgov_equations;

/* The plant linearised at the steady state of one cell's middle, in its modes' coordinates. */
typedef struct {
  real rest[FLEETGOV_STATES];
  real to_modes[FLEETGOV_STATES][FLEETGOV_STATES];
  /* How the steady state moves with the command and the bias, in modes. */
  real modes_per_command[FLEETGOV_STATES];
  real modes_per_bias[FLEETGOV_STATES];
  real values[FLEETGOV_CONSTRAINTS];
  real values_per_command[FLEETGOV_CONSTRAINTS];
  real values_per_bias[FLEETGOV_CONSTRAINTS];
  real shares[FLEETGOV_CONSTRAINTS][FLEETGOV_STATES];
  /* Modes 0 and 1 are a complex pair if this is 1 or 2, and modes 2 and 3 if it is 2. */
  uint32_t pairs;
} fleetgov_cell;

typedef struct {
  real lowest_command_a;
  real command_width_a;
  real lowest_bias_pa_s;
  real bias_width_pa_s;
  uint32_t command_cells; /* 0 if the plant has no early end. */
  uint32_t bias_cells;
  real allowance_floor;
  real allowance_quadratic;
  const uint16_t *places; /* In cells, by bias and then command; or NO_CELL. */
  const fleetgov_cell *cells;
} fleetgov_modes;

/* How the plant at rest answers a step, by point of the window, direction and constraint. */
typedef struct {
  real gains[REACH_POINTS][2][FLEETGOV_CONSTRAINTS];
  real least_rooms[REACH_POINTS][2][FLEETGOV_CONSTRAINTS];
  real least_mbar[FLEETGOV_CONSTRAINTS];
  real most_mbar[FLEETGOV_CONSTRAINTS];
} fleetgov_responses;

typedef struct {
  const char *name;
  uint32_t measures;
  fleetgov_range range;
  real noise;       /* A standard deviation */
  real model_error; /* The same, of the equation for its reading */
} fleetgov_sensor;

typedef struct {
  real process_noise[FLEETGOV_STATES + 1U];
  real starting_noise[FLEETGOV_STATES + 1U];
  real max_bias_pa_s;
  real cathode_error_share; /* 0 if the cathode has a sensor. */

  real usual_margins[FLEETGOV_CONSTRAINTS];
  real least_margins[FLEETGOV_CONSTRAINTS];
  real most_margins[FLEETGOV_CONSTRAINTS];
} fleetgov_uncertainty;

typedef struct {
  fleetgov_equations equations;
  real step_s;
  double exact_step_s; /* For the times in telemetry. */
  real tolerances[FLEETGOV_CONSTRAINTS];
  real steady_margins[FLEETGOV_CONSTRAINTS];
  real float_margins[FLEETGOV_CONSTRAINTS]; /* What a float build keeps for its rounding. */
  fleetgov_range window_a;
  fleetgov_range command_envelope_a;
  fleetgov_range envelope[FLEETGOV_STATES];
  real resting[RESTING_POINTS][FLEETGOV_STATES]; /* Evenly across the window. */
  /* The commands whose steady states keep the steady margins. */
  uint32_t steady_range_count;
  fleetgov_range steady_ranges_a[MAX_STEADY_RANGES];
  uint32_t horizon_steps;
  uint32_t prediction_steps;
  uint32_t budget;
  fleetgov_modes modes;
  fleetgov_responses responses;
  uint32_t sensor_count;
  fleetgov_sensor sensors[FLEETGOV_MAX_SENSORS];
  bool has_estimator;
  bool reports_estimate;
  fleetgov_uncertainty uncertainty;
  const char *id;
  const char *hash;
} fleetgov_plant;

extern const fleetgov_plant fleetgov_exported_plant;
extern const fleetgov_model fleetgov_exported_model;

#define PLANT (&fleetgov_exported_plant)

#endif
