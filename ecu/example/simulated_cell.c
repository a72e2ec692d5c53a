#include "simulated_cell.h"

#include "fleetgov_parts.h"

fleetgov_real cell_current_at(fleetgov_real share) {
  const fleetgov_range *steady = &PLANT->steady_ranges_a[PLANT->steady_range_count - 1U];
  const real least_a = greater(steady->min, PLANT->window_a.min);
  return least_a + (share * (lesser(steady->max, PLANT->window_a.max) - least_a));
}

fleetgov_real cell_step_s(void) {
  return PLANT->step_s;
}

void cell_start(simulated_cell *cell, fleetgov_real current_a) {
  fleetgov_resting_state(current_a, cell->state);
  cell->current_a = current_a;
  /* That state is from a table, so let it settle. */
  for (uint32_t step = 0U; step < PLANT->horizon_steps; step++) {
    (void)cell_apply(cell, current_a);
  }
}

void cell_read(const simulated_cell *cell, fleetgov_real readings[]) {
  for (uint32_t i = 0U; i < PLANT->sensor_count; i++) {
    real unused[FLEETGOV_STATES];
    readings[i] = fleetgov_gauge(&PLANT->sensors[i], cell->state, cell->current_a, unused);
  }
}

bool cell_apply(simulated_cell *cell, fleetgov_real current_a) {
  const fleetgov_drive drive = fleetgov_drive_of(current_a, ZERO);
  fleetgov_outputs out;
  bool safe = true;
  fleetgov_advance(&drive, 1U, cell->state, &out);
  cell->current_a = current_a;
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    safe = safe && (out.values[i] <= PLANT->tolerances[i]);
  }
  return safe;
}
