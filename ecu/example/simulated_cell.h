/* Stands in for a fuel cell and its sensors. It has the governor's own equations, and no noise. */
#ifndef SIMULATED_CELL_H
#define SIMULATED_CELL_H

#include "fleetgov.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  fleetgov_real state[FLEETGOV_STATES];
  fleetgov_real current_a;
} simulated_cell;

/* The current at a share, from 0 to 1, of the range in which the exported plant can rest. */
fleetgov_real cell_current_at(fleetgov_real share);
fleetgov_real cell_step_s(void);

/* Puts the cell at rest. */
void cell_start(simulated_cell *cell, fleetgov_real current_a);
/* Writes what fleetgov_decide takes as its state. */
void cell_read(const simulated_cell *cell, fleetgov_real readings[]);
/* Draws a current for one step. Returns false if that broke a constraint. */
bool cell_apply(simulated_cell *cell, fleetgov_real current_a);

#ifdef __cplusplus
}
#endif

#endif
