/* The neural network. It only aims the first prediction, so no safety rests on it. */
#include "fleetgov_parts.h"

static real tanh_of(real x) {
  return ONE - (TWO / (real_exp(TWO * x) + ONE));
}

static real step_of(const fleetgov_model *model, const fleetgov_problem *problem) {
  /* The inputs, and then every unit's output in turn. */
  real signals[FLEETGOV_FEATURES + FLEETGOV_MAX_UNITS];
  (void)memcpy(signals, problem->x, sizeof(problem->x));
  signals[FLEETGOV_STATES] = problem->previous_a;
  signals[FLEETGOV_STATES + 1U] = problem->target_a;
  for (uint32_t i = 0U; i < FLEETGOV_FEATURES; i++) {
    signals[i] = (signals[i] - model->offsets[i]) / model->scales[i];
  }
  uint32_t first_input = 0U;
  uint32_t end = FLEETGOV_FEATURES;
  uint32_t weight = 0U;
  real sum = ZERO;
  /* The export and the package's reader hold these three counts to the FLEETGOV_MAX limits. */
  for (uint32_t layer = 0U; layer < model->layer_count; layer++) {
    const uint32_t first_unit = end;
    for (uint32_t unit = 0U; unit < model->units[layer]; unit++) {
      sum = model->weights[weight];
      weight++;
      for (uint32_t input = first_input; input < first_unit; input++) {
        sum = mad(model->weights[weight], signals[input], sum);
        weight++;
      }
      signals[end] = tanh_of(sum);
      end++;
    }
    first_input = first_unit;
  }
  /* The last unit is linear. */
  return model->offsets[FLEETGOV_FEATURES] + (model->scales[FLEETGOV_FEATURES] * sum);
}

/* The previous command plus the network's step, saturated by eq. 7. */
real fleetgov_nominal(const fleetgov_model *model, const fleetgov_problem *problem) {
  const real step_a = (model->layer_count > 0U) ? step_of(model, problem) : ZERO;
  return is_finite(step_a)
             ? between(problem->previous_a + step_a, problem->previous_a, problem->target_a)
             : problem->previous_a;
}
