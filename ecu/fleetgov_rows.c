/*
 * The MNN-RG's optimisation (eqs. 15 to 18): the command nearest the target that satisfies a row
 *
 *   y + S d + (Mbar / 2) d^2 <= 0,    d = v - v_predicted
 *
 * for each constraint and step. Rows are taken as they come, and none is stored. In
 * u = direction d, a larger u is always nearer the target.
 */
#include "fleetgov_parts.h"

bool fleetgov_keeps_steady_margin(real command_a) {
  bool keeps = false;
  for (uint32_t i = 0U; i < PLANT->steady_range_count; i++) {
    keeps = keeps || is_within(command_a, &PLANT->steady_ranges_a[i]);
  }
  return keeps;
}

real fleetgov_goal(real previous_a, real target_a) {
  const real direction = (target_a > previous_a) ? ONE : -ONE;
  real goal_a = previous_a;
  for (uint32_t i = 0U; i < PLANT->steady_range_count; i++) {
    const fleetgov_range *range = &PLANT->steady_ranges_a[i];
    const real nearest_a = between(target_a, range->min, range->max);
    if (((direction * (nearest_a - goal_a)) > ZERO) &&
        ((direction * (target_a - nearest_a)) >= ZERO)) {
      goal_a = nearest_a;
    }
  }
  return goal_a;
}

void fleetgov_rows_begin(fleetgov_rows *rows, const fleetgov_problem *problem, real command_a) {
  rows->command_a = command_a;
  rows->direction = (problem->target_a > problem->previous_a) ? ONE : -ONE;
  rows->goal_a = fleetgov_goal(problem->previous_a, problem->target_a);
  rows->goal_u = rows->direction * (rows->goal_a - command_a);
  rows->low = rows->direction * (problem->previous_a - command_a);
  rows->high = rows->goal_u;
  rows->hole_start = rows->high;
  rows->hole_end = rows->low;
}

static void refuse_all(fleetgov_rows *rows) {
  rows->high = rows->low - ONE - MAGNITUDE(rows->low);
}

/* A negative Mbar makes a row exclude the points between its roots. */
static void exclude(fleetgov_rows *rows, real start, real end) {
  if (end > rows->high) {
    rows->high = lesser(rows->high, start);
  } else if (start < rows->low) {
    rows->low = greater(rows->low, end);
  } else {
    /* Holes inside the interval are rare, so one hole stands for them all. */
    rows->hole_start = lesser(rows->hole_start, start);
    rows->hole_end = greater(rows->hole_end, end);
  }
}

/* Keeps the points with a u^2 + b u + c <= 0. */
void fleetgov_rows_require(fleetgov_rows *rows, real a, real b, real c) {
  const real discriminant = (b * b) - ((REAL(4.0) * a) * c);
  if (a == ZERO) {
    if (b > ZERO) {
      rows->high = lesser(rows->high, -c / b);
    } else if (b < ZERO) {
      rows->low = greater(rows->low, -c / b);
    } else if (c > ZERO) {
      refuse_all(rows);
    } else {
      /* It holds everywhere. */
    }
  } else if (discriminant > ZERO) {
    /* This form of the roots loses no digits when a is tiny. */
    const real root = ROOT(discriminant);
    const real q = -HALF * (b + ((b < ZERO) ? -root : root));
    const real first = lesser(q / a, c / q);
    const real second = greater(q / a, c / q);
    if (a > ZERO) {
      rows->low = greater(rows->low, first);
      rows->high = lesser(rows->high, second);
    } else {
      exclude(rows, first, second);
    }
  } else if (a > ZERO) {
    refuse_all(rows);
  } else {
    /* With no roots, the parabola has the sign of a everywhere. */
  }
}

/* Returns false if no command satisfies the rows. */
bool fleetgov_rows_solve(const fleetgov_rows *rows, const fleetgov_problem *problem,
                         real *solution_a) {
  const bool in_hole = (rows->high > rows->hole_start) && (rows->high < rows->hole_end);
  const real u = in_hole ? rows->hole_start : rows->high;
  *solution_a = (u == rows->goal_u) ? rows->goal_a
                                    : between(rows->command_a + (rows->direction * u),
                                              problem->previous_a, problem->target_a);
  return (u >= rows->low) && fleetgov_keeps_steady_margin(*solution_a);
}
