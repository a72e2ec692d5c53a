/*
 * The bound that follows from the loops. Inputs can only hint at the longest path, so this forces
 * it: the linker puts the wrappers below in front of the library's functions, and each does the
 * costliest work that its function has, and gives the answer that keeps its caller's loop going.
 * The wrappers' own instructions count too, so the result errs on the high side.
 */
#include "board.h"
#include "fleetgov_parts.h"

static fleetgov_governor governor;
static real rest[FLEETGOV_STATES];
static real readings[FLEETGOV_MAX_SENSORS];
static real previous_a;
static unsigned end_tests, rows_taken, tests_to_pass;

bool __real_fleetgov_bound_rest(const real x[], real command_a, real bias_pa_s, real tangent_a,
                                real bounds[]);
void __real_fleetgov_rows_require(fleetgov_rows *rows, real a, real b, real c);
uint32_t __real_fleetgov_violated(const fleetgov_estimator *estimator,
                                  const fleetgov_problem *problem);

/* Inside the region, so that it works out every bound; and only the last constraint fails. */
bool __wrap_fleetgov_bound_rest(const real x[], real command_a, real bias_pa_s, real tangent_a,
                                real bounds[]) {
  (void)x;
  (void)command_a;
  const bool inside = __real_fleetgov_bound_rest(rest, previous_a, bias_pa_s, tangent_a, bounds);
  bounds[CHOKE] = (end_tests < tests_to_pass) ? bounds[CHOKE] : ONE;
  end_tests += inside ? 1U : 0U;
  return inside;
}

/* A row with two roots that make a hole, which is the longest way through. */
void __wrap_fleetgov_rows_require(fleetgov_rows *rows, real a, real b, real c) {
  static fleetgov_rows wide = {.low = -REAL(9.0), .high = REAL(9.0)};
  (void)rows;
  (void)a;
  (void)b;
  (void)c;
  __real_fleetgov_rows_require(&wide, -ONE, -ONE, TWO);
  rows_taken++;
}

/* Every constraint needs its deviation, and the last is past its limit. */
uint32_t __wrap_fleetgov_violated(const fleetgov_estimator *estimator,
                                  const fleetgov_problem *problem) {
  for (uint32_t i = 0U; PLANT->has_estimator && (i < FLEETGOV_CONSTRAINTS); i++) {
    (void)fleetgov_deviation(estimator, i, problem->previous_a);
  }
  (void)__real_fleetgov_violated(estimator, problem);
  return CHOKE;
}

/* The most layers, units and weights, all saturated. Its step is too small to end the search. */
static void use_costliest_model(void) {
  static fleetgov_model model = {.layer_count = 5U, .units = {50U, 4U, 5U, 5U, 1U}};
  for (uint32_t i = 0U; i < FLEETGOV_MAX_WEIGHTS; i++) {
    model.weights[i] = REAL(100.0);
  }
  for (uint32_t i = 0U; i <= FLEETGOV_FEATURES; i++) {
    model.scales[i] = REAL(1e-9);
  }
  fleetgov_use(&governor, &model);
}

static void decide(void) {
  (void)fleetgov_decide(&governor, readings, previous_a, previous_a + TWO);
}

static void report(const char *path, unsigned passing) {
  end_tests = 0U;
  rows_taken = 0U;
  tests_to_pass = passing;
  const board_cost cost = board_measure(decide);
  printf("%s %lu %u %u\n", path, (unsigned long)cost.instructions, rows_taken, end_tests);
}

int main(void) {
  previous_a = HALF * (PLANT->window_a.min + PLANT->window_a.max);
  fleetgov_resting_state(previous_a, rest);
  for (uint32_t i = 0U; i < PLANT->sensor_count; i++) {
    real unused[FLEETGOV_STATES];
    readings[i] = fleetgov_gauge(&PLANT->sensors[i], rest, previous_a, unused);
  }
  fleetgov_init(&governor);
  use_costliest_model();
  report("first_sample", 0U);
  fleetgov_recovery_forget(&governor.recovery);
  /* Neither prediction ever ends, and the supervisor takes over. */
  report("never_ending", 0U);
  /* The governor sits this sample out, and the supervisor's comparison has all of its work. */
  report("recovering", 0U);
  /* The first prediction is complete at once, but its later rows never hold. */
  fleetgov_recovery_forget(&governor.recovery);
  report("rows_never_holding", 1U);
  return 0;
}
