/* The distances from the limits that a governor keeps when it works on an estimate. */
#include "fleetgov_parts.h"

/* How the constraints answer a command, both at rest and at once. */
typedef struct {
  real at_rest[FLEETGOV_CONSTRAINTS];
  real next_step[FLEETGOV_CONSTRAINTS];
} answer;

static void find_answer(const fleetgov_problem *problem, real command_a, answer *found) {
  const fleetgov_drive drive = fleetgov_drive_of(command_a, ZERO);
  fleetgov_outputs unused;
  real x[FLEETGOV_STATES];
  (void)memcpy(x, problem->x, sizeof(x));
  fleetgov_advance(&drive, 1U, x, &unused);
  fleetgov_constraints(x, command_a, found->next_step);
  fleetgov_steady_constraints(command_a, found->at_rest);
}

/*
 * A plant that rests inside a margin would be held there for good. So a sample that is inside one
 * goes without it, if the demand leads out.
 */
void fleetgov_set_margins(const fleetgov_model *model, fleetgov_problem *problem) {
  const fleetgov_uncertainty *stated = &PLANT->uncertainty;
  real now[FLEETGOV_CONSTRAINTS];
  answer holding;
  answer moving;
  fleetgov_constraints(problem->x, problem->previous_a, now);
  find_answer(problem, problem->previous_a, &holding);
  find_answer(problem, problem->target_a, &moving);
  for (uint32_t i = 0U; i < FLEETGOV_CONSTRAINTS; i++) {
    const real asked = model->has_margins ? greater(model->margins[i], stated->least_margins[i])
                                          : stated->usual_margins[i];
    const real margin = lesser(asked, stated->most_margins[i]);
    const bool relieves = (moving.at_rest[i] < (holding.at_rest[i] - PLANT->tolerances[i])) &&
                          (moving.next_step[i] <= holding.next_step[i]);
    problem->margins[i] = (((now[i] + margin) > ZERO) && relieves) ? ZERO : margin;
  }
}
