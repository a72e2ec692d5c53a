/*
 * The test that ends a prediction. Near its steady state the plant moves in modes m that all decay,
 * and a real mode never changes sign. So with t a mode's share of a constraint now, at this step
 * and for a whole horizon after it:
 *
 *   y <= y_rest + sum max(t, 0) + (floor + quadratic |m|^2) room,    while |m| <= 1
 *
 * The room is -y_rest, and a complex pair counts by its size.
 */
#include "fleetgov_parts.h"

/* Just short of 1, so that rounding cannot carry a state into the region. */
#define LARGEST_SIZE_SQUARED REAL(0.9999)

/* Finds the cell of a place that is counted in cells, and the distance from its middle. */
static bool locate(real place, uint32_t count, uint32_t *index, real *from_middle) {
  if (!((place >= ZERO) && (place <= (real)count) && (count > 0U))) {
    return false;
  }
  *index = (place < (real)count) ? (uint32_t)place : (count - 1U);
  *from_middle = (place - (real)*index) - HALF;
  return true;
}

/* The most that two neighbouring modes can add to a constraint from now on. */
static inline real rise_of(const real shares[], const real modes[], bool is_pair) {
  if (is_pair) {
    return ROOT(mad(shares[0], shares[0], shares[1] * shares[1]) *
                mad(modes[0], modes[0], modes[1] * modes[1]));
  }
  const real first = shares[0] * modes[0];
  const real second = shares[1] * modes[1];
  return HALF * ((first + MAGNITUDE(first)) + (second + MAGNITUDE(second)));
}

/*
 * Writes the bounds, or returns false outside the region. With a tangent_a other than 0 they are
 * for a linearisation that was made so far away. No safety rests on that use.
 */
bool fleetgov_bound_rest(const real x[], real command_a, real bias_pa_s, real tangent_a,
                         real bounds[]) {
  const fleetgov_modes *table = &PLANT->modes;
  uint32_t column;
  uint32_t row;
  real dv;
  real db;
  if (!locate((command_a - table->lowest_command_a) / table->command_width_a, table->command_cells,
              &column, &dv)) {
    return false;
  }
  if (!locate((bias_pa_s - table->lowest_bias_pa_s) / table->bias_width_pa_s, table->bias_cells,
              &row, &db)) {
    return false;
  }
  const uint32_t place = table->places[(row * table->command_cells) + column];
  if (place == NO_CELL) {
    return false;
  }
  const fleetgov_cell *cell = &table->cells[place];
  dv *= table->command_width_a;
  db *= table->bias_width_pa_s;

  const real offset[FLEETGOV_STATES] = {x[0] - cell->rest[0], x[1] - cell->rest[1],
                                        x[2] - cell->rest[2], x[3] - cell->rest[3]};
  real modes[FLEETGOV_STATES];
  real size_squared = ZERO;
  for (uint32_t mode = 0U; mode < FLEETGOV_STATES; mode++) {
    const real along_tangent = cell->modes_per_command[mode] * tangent_a;
    modes[mode] = (dot4(cell->to_modes[mode], offset) - (cell->modes_per_command[mode] * dv)) -
                  (cell->modes_per_bias[mode] * db);
    size_squared += (modes[mode] * modes[mode]) + (along_tangent * along_tangent);
  }
  if (!(size_squared <= LARGEST_SIZE_SQUARED)) {
    return false;
  }
  const real room_left =
      ONE - (table->allowance_floor + (table->allowance_quadratic * size_squared));
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    const real at_rest = (cell->values[i] * room_left) + (cell->values_per_command[i] * dv) +
                         (cell->values_per_bias[i] * db);
    bounds[i] = at_rest + PLANT->tolerances[i] +
                rise_of(&cell->shares[i][0], &modes[0], cell->pairs > 0U) +
                rise_of(&cell->shares[i][2], &modes[2], cell->pairs > 1U);
  }
  return true;
}
