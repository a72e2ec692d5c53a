/*
 * Mutates packages and offers them, under the sanitizers: fuzz SEED ROUNDS PACKAGE...
 *
 * Every signature passes here, so that mutations reach the parser behind it, as those of a holder
 * of the key would. It prints how often each verdict came.
 */
#include <stdio.h>
#include <stdlib.h>

#include "flash.h"
#include "fleetgov_parts.h"

#define MAX_SEEDS 16
#define MAX_BYTES 65536U
#define VERDICTS 12U

#define REQUIRE(condition)                                      \
  if (!(condition)) {                                           \
    fprintf(stderr, "line %d: not %s\n", __LINE__, #condition); \
    abort();                                                    \
  }

static uint64_t seed;

/* SplitMix64 */
static size_t below(size_t bound) {
  uint64_t z = (seed += 0x9E3779B97F4A7C15U);
  z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
  z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
  return (size_t)((z ^ (z >> 31U)) % bound);
}

/* It reads all that a real verifier would, for the sanitizer to see. */
static bool pass(const uint8_t signature[], const uint8_t message[], size_t size,
                 const uint8_t key[]) {
  static volatile unsigned sink;
  sink = (unsigned)(signature[0] ^ signature[FLEETGOV_SIGNATURE_BYTES - 1U] ^ message[0] ^
                    message[size - 1U] ^ key[0] ^ key[FLEETGOV_KEY_BYTES - 1U]);
  return sink <= UINT8_MAX;
}

static void add_to_length(uint8_t at[], size_t change) {
  uint32_t length;
  memcpy(&length, at, sizeof(length));
  length += (uint32_t)change;
  memcpy(at, &length, sizeof(length));
}

/* Keeps the lengths of the body and of the section true when bytes come or go at a place. */
static void mend_lengths(uint8_t bytes[], size_t size, size_t place, size_t change) {
  size_t start = 12U;
  while ((start + 6U) <= place) {
    uint32_t length;
    memcpy(&length, &bytes[start + 2U], sizeof(length));
    if ((length < size) && (place < (start + 6U + length))) {
      add_to_length(&bytes[8], change);
      add_to_length(&bytes[start + 2U], change);
    }
    start += 6U + (size_t)length;
  }
}

static size_t mutate(uint8_t bytes[], size_t size) {
  static const uint16_t counts[] = {0,  1,  2,   3,   5,      6,      7,     64,
                                    65, 66, 640, 641, 0x7FFF, 0x8000, 0xFFFF};
  static const double numbers[] = {0.0, -1.0, 1e-300, 3e38, -3e38, 4e38, INFINITY, NAN};
  /* Counts and lengths lie near the start. */
  const size_t place = below((below(2U) == 0U) || (size < 400U) ? size : 400U);
  const size_t span = 1U + below(32U);
  if ((place + span + 8U) >= size) {
    return place + 1U;
  }
  switch (below(7U)) {
    case 0:
      bytes[place] ^= (uint8_t)(1U << below(8U));
      return size;
    case 1:
      bytes[place] = (uint8_t)below(256U);
      return size;
    case 2:
      memcpy(&bytes[place], &counts[below(sizeof(counts) / sizeof(counts[0]))], 2U);
      return size;
    case 3:
      memcpy(&bytes[place], &numbers[below(sizeof(numbers) / sizeof(numbers[0]))], 8U);
      return size;
    case 4:
      memmove(&bytes[place], &bytes[below(size - span)], span);
      return size;
    case 5:
      mend_lengths(bytes, size, place, 0U - span);
      memmove(&bytes[place], &bytes[place + span], size - place - span);
      return size - span;
    default:
      mend_lengths(bytes, size, place, span);
      memmove(&bytes[place + span], &bytes[place], size - place);
      return size + span;
  }
}

/* Whatever model is taken, it must be safe to decide with, and be there after a restart. */
static void try_model(const fleetgov_update_settings *settings, const fleetgov_model *model) {
  static fleetgov_governor governor;
  static fleetgov_updater restarted;
  static fleetgov_model restored;
  real state[FLEETGOV_STATES];
  const real previous_a = HALF * (PLANT->window_a.min + PLANT->window_a.max);
  fleetgov_resting_state(previous_a, state);
  fleetgov_init(&governor);
  fleetgov_use(&governor, model);
  const real command_a = fleetgov_decide(&governor, state, previous_a, PLANT->window_a.max);
  REQUIRE((command_a >= previous_a) && (command_a < PLANT->window_a.max))
  if (settings->storage != NULL) {
    REQUIRE(fleetgov_updater_init(&restarted, settings, &restored))
    REQUIRE(memcmp(&restored, model, sizeof(restored)) == 0)
    flash_wipe();
  }
}

static fleetgov_verdict offer(const uint8_t bytes[], size_t size) {
  static fleetgov_updater updater, updater_before;
  static fleetgov_model model, model_before;
  const bool stores =
      ((size + FLEETGOV_SLOT_HEADER_BYTES) <= flash.slot_bytes) && (below(16U) == 0U);
  const fleetgov_update_settings settings = {below(2U) == 0U ? "a" : "b", &fleetgov_exported_keys,
                                             pass, stores ? &flash : NULL};
  /* With no slack, so that a read past the end is caught. */
  uint8_t *exact = malloc(size);
  REQUIRE(exact != NULL)
  memcpy(exact, bytes, size);
  REQUIRE(!fleetgov_updater_init(&updater, &settings, &model))
  memcpy(&updater_before, &updater, sizeof(updater));
  memcpy(&model_before, &model, sizeof(model));
  const fleetgov_verdict verdict = fleetgov_offer(&updater, exact, size, &model);
  free(exact);
  if (fleetgov_is_accepted(verdict)) {
    try_model(&settings, &model);
  } else {
    REQUIRE(memcmp(&updater_before, &updater, sizeof(updater)) == 0)
    REQUIRE(memcmp(&model_before, &model, sizeof(model)) == 0)
  }
  return verdict;
}

int main(int argc, char *argv[]) {
  static uint8_t seeds[MAX_SEEDS][MAX_BYTES];
  static uint8_t bytes[2U * MAX_BYTES];
  size_t sizes[MAX_SEEDS] = {0U};
  unsigned long counts[VERDICTS] = {0U};
  REQUIRE((argc > 3) && (argc <= (3 + MAX_SEEDS)))
  seed = strtoull(argv[1], NULL, 10);
  for (int i = 3; i < argc; i++) {
    FILE *in = fopen(argv[i], "rb");
    REQUIRE(in != NULL)
    sizes[i - 3] = fread(seeds[i - 3], 1U, MAX_BYTES, in);
    fclose(in);
  }
  flash_wipe();
  for (unsigned long round = strtoul(argv[2], NULL, 10); round > 0U; round--) {
    const size_t chosen = below((size_t)argc - 3U);
    size_t size = sizes[chosen];
    memcpy(bytes, seeds[chosen], size);
    for (size_t left = 1U + below(4U); left > 0U; left--) {
      size = mutate(bytes, size);
    }
    counts[offer(bytes, size)]++;
  }
  for (unsigned verdict = 0U; verdict < VERDICTS; verdict++) {
    printf("%s %lu\n", fleetgov_verdict_name((fleetgov_verdict)verdict), counts[verdict]);
  }
  return 0;
}
