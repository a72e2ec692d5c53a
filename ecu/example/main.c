/*
 * Takes a simulated fuel cell up a large step of demand and down again, first with no governor and
 * then with one. Built with libsodium, it first takes any release packages that are named.
 */
#include <stdio.h>
#include <stdlib.h>

#include "fleetgov.h"
#include "fleetgov_frame.h"
#include "simulated_cell.h"

#define STEPS 600U
#define FRAME_SAMPLES 50U

static fleetgov_governor governor;

#ifdef WITH_SODIUM
#include "fleetgov_sodium.h"

/* On a vehicle this is a background task's work, with storage in the settings. */
static void take_package(const char *file) {
  static const fleetgov_update_settings settings = {"truck-17", &fleetgov_exported_keys,
                                                    fleetgov_sodium_verify, NULL};
  static fleetgov_updater updater;
  static fleetgov_model model;
  static uint8_t package[FLEETGOV_MAX_PACKAGE_BYTES + 1U];
  static bool started = false;
  if (!started && fleetgov_updater_init(&updater, &settings, &model)) {
    fleetgov_use(&governor, &model);
  }
  started = true;

  FILE *in = fopen(file, "rb");
  if (in == NULL) {
    perror(file);
    exit(2);
  }
  const size_t size = fread(package, 1U, sizeof(package), in);
  fclose(in);
  const fleetgov_verdict verdict = fleetgov_offer(&updater, package, size, &model);
  printf("%s: %s\n", file, fleetgov_verdict_name(verdict));
  if (fleetgov_is_accepted(verdict)) {
    fleetgov_use(&governor, &model);
    printf("release %lld gives this vehicle model %lld\n", (long long)model.release,
           (long long)model.version);
  }
}
#else
static void take_package(const char *file) {
  fprintf(stderr, "%s: this example was built without libsodium, and takes no package\n", file);
  exit(2);
}
#endif

static fleetgov_real demand_at(unsigned step) {
  const bool high = (step >= 10U) && (step < (STEPS / 2U));
  return cell_current_at((fleetgov_real)(high ? 0.8 : 0.15));
}

/* Returns the bytes of telemetry. A vehicle would send each frame. */
static size_t pack(const fleetgov_sample samples[], size_t count) {
  static const fleetgov_drive_info drive = {"truck-17", "start-1", 0};
  static uint8_t frame[FLEETGOV_FRAME_BYTES(FRAME_SAMPLES)];
  size_t bytes = 0U;
  size_t packed = 1U;
  for (size_t done = 0U; (done < count) && (packed > 0U); done += packed) {
    bytes +=
        fleetgov_pack_frame(&drive, &samples[done], count - done, frame, sizeof(frame), &packed);
  }
  return bytes;
}

static unsigned violations_with_no_governor(void) {
  simulated_cell cell;
  unsigned violations = 0U;
  cell_start(&cell, demand_at(0U));
  for (unsigned step = 0U; step < STEPS; step++) {
    violations += cell_apply(&cell, demand_at(step)) ? 0U : 1U;
  }
  return violations;
}

int main(int argc, char *argv[]) {
  static fleetgov_sample samples[STEPS];
  simulated_cell cell;
  unsigned violations = 0U;
  fleetgov_real command_a = demand_at(0U);

  fleetgov_init(&governor);
  for (int i = 1; i < argc; i++) {
    take_package(argv[i]);
  }
  printf("inputs:");
  for (size_t i = 0U; fleetgov_input_name(i) != NULL; i++) {
    printf(" %s", fleetgov_input_name(i));
  }
  cell_start(&cell, command_a);
  printf("\ntime_s  demand_a  command_a  health\n");
  for (unsigned step = 0U; step < STEPS; step++) {
    fleetgov_real readings[FLEETGOV_MAX_SENSORS];
    cell_read(&cell, readings);
    command_a = fleetgov_decide(&governor, readings, command_a, demand_at(step));
    samples[step] = governor.last.sample;
    violations += cell_apply(&cell, command_a) ? 0U : 1U;
    if ((step % 50U) == 10U) {
      printf("%6.2f  %8.1f  %9.1f  %s\n", step * (double)cell_step_s(), (double)demand_at(step),
             (double)command_a, fleetgov_health_name(governor.last.health));
    }
  }
  printf("steps that broke a limit: %u with the governor, and %u without\n", violations,
         violations_with_no_governor());
  printf("telemetry: %lu bytes\n", (unsigned long)pack(samples, STEPS));
  return (violations == 0U) ? 0 : 1;
}
