/* Reads a model's section of a release package. */
#include "fleetgov_plant.h"
#include "fleetgov_update_parts.h"

#define KIND_NETWORK 1U
/* No float is larger. The double build has the same limit, so that both take the same packages. */
#define LARGEST_NUMBER 3.4e38
#define SMALLEST_SCALE 1.2e-38

typedef enum { ANY_NUMBER, NOT_NEGATIVE, NOT_ZERO } number_rule;

static bool obeys(double number, number_rule rule) {
  const double size = (number < 0.0) ? -number : number;
  return (size <= LARGEST_NUMBER) && ((rule != NOT_NEGATIVE) || (number >= 0.0)) &&
         ((rule != NOT_ZERO) || (size >= SMALLEST_SCALE));
}

/* Reads a list that must have `count` numbers, and writes them unless `into` is NULL. */
static void read_numbers(fleetgov_reader *section, uint32_t count, number_rule rule, real into[]) {
  if (fleetgov_read(section, 2U) != count) {
    section->failed = true;
  }
  for (uint32_t i = 0U; (i < count) && !section->failed; i++) {
    const uint64_t bits = fleetgov_read(section, 8U);
    double number;
    (void)memcpy((void *)&number, (const void *)&bits, sizeof(number));
    if (!obeys(number, rule)) {
      section->failed = true;
    }
    if ((into != NULL) && !section->failed) {
      into[i] = (real)number;
    }
  }
}

/* The same for a list with one number for each constraint, or none. Returns whether it has any. */
static bool read_if_any(fleetgov_reader *section, number_rule rule, real into[]) {
  fleetgov_reader ahead = *section;
  const bool any = fleetgov_read(&ahead, 2U) > 0U;
  read_numbers(section, any ? FLEETGOV_CONSTRAINTS : 0U, rule, into);
  return any;
}

/* Returns whether the network fits a fleetgov_model. Only what fits is written. */
static bool read_layers(fleetgov_reader *section, uint32_t layers, fleetgov_model *model) {
  uint32_t inputs = FLEETGOV_FEATURES;
  uint32_t units = 0U;
  uint32_t weights = 0U;
  bool fits = layers <= FLEETGOV_MAX_LAYERS;
  for (uint32_t layer = 0U; (layer < layers) && !section->failed; layer++) {
    const uint32_t width = (uint32_t)fleetgov_read(section, 2U);
    const uint32_t count = width * (inputs + 1U);
    fits = fits && (width <= (FLEETGOV_MAX_UNITS - units)) &&
           (count <= (FLEETGOV_MAX_WEIGHTS - weights));
    const bool writes = fits && (model != NULL);
    read_numbers(section, count, ANY_NUMBER, writes ? &model->weights[weights] : NULL);
    if (writes) {
      model->units[layer] = width;
    }
    if ((width == 0U) || (((layer + 1U) == layers) && (width != 1U))) {
      section->failed = true;
    }
    units += width;
    weights += count;
    inputs = width;
  }
  return fits;
}

fleetgov_verdict fleetgov_read_model(fleetgov_reader section, fleetgov_model *model) {
  fleetgov_reader rest = section;
  const bool writes = model != NULL;
  const uint64_t version = fleetgov_read(&rest, 8U);
  const uint64_t kind = fleetgov_read(&rest, 2U);
  if (rest.failed || (version > (uint64_t)INT64_MAX)) {
    return FLEETGOV_UNSOUND_MODEL;
  }
  if (kind != KIND_NETWORK) {
    return FLEETGOV_ACCEPTED_WITHOUT_MODEL;
  }
  /* The bounded governor has no use for the solver's bisection steps, or for Rbar. */
  (void)fleetgov_read(&rest, 2U);
  read_numbers(&rest, FLEETGOV_CONSTRAINTS, ANY_NUMBER, writes ? model->mbar : NULL);
  (void)read_if_any(&rest, ANY_NUMBER, NULL);
  const bool has_margins = read_if_any(&rest, NOT_NEGATIVE, writes ? model->margins : NULL);
  const uint32_t layers = (uint32_t)fleetgov_read(&rest, 2U);
  const uint32_t with_output = (uint32_t)FLEETGOV_FEATURES + 1U;
  const uint32_t scalings = (layers > 0U) ? with_output : 0U;
  read_numbers(&rest, scalings, ANY_NUMBER, writes ? model->offsets : NULL);
  read_numbers(&rest, scalings, NOT_ZERO, writes ? model->scales : NULL);
  const bool fits = read_layers(&rest, layers, model);
  if (rest.failed) {
    return FLEETGOV_UNSOUND_MODEL;
  }
  if (writes && fits) {
    model->version = (int64_t)version;
    model->has_margins = has_margins;
    model->layer_count = layers;
  }
  return fits ? FLEETGOV_ACCEPTED : FLEETGOV_ACCEPTED_WITHOUT_MODEL;
}
