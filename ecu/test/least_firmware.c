/* The least that uses the library, for its size. With WITH_SODIUM it has updates and frames too. */
#include "fleetgov_frame.h"

static fleetgov_governor governor;
static volatile fleetgov_real signal_a;

#ifdef WITH_SODIUM
#include "fleetgov_sodium.h"

static void link_the_rest(uint8_t buffer[], size_t size, const fleetgov_storage *storage) {
  static fleetgov_updater updater;
  static fleetgov_model model;
  const fleetgov_update_settings settings = {"v", &fleetgov_exported_keys, fleetgov_sodium_verify,
                                             storage};
  const fleetgov_drive_info drive = {"v", "d", 0};
  size_t packed;
  (void)fleetgov_updater_init(&updater, &settings, &model);
  (void)fleetgov_offer(&updater, buffer, size, &model);
  (void)fleetgov_pack_frame(&drive, &governor.last.sample, 1U, buffer, size, &packed);
}
#endif

int main(int size, char *memory[]) {
  fleetgov_init(&governor);
  (void)fleetgov_set_ramp(&governor, signal_a, size > 0);
  signal_a = fleetgov_decide(&governor, (const fleetgov_real *)(void *)memory, signal_a, signal_a);
#ifdef WITH_SODIUM
  link_the_rest((uint8_t *)memory, (size_t)size, (const fleetgov_storage *)(void *)memory);
#endif
  return 0;
}
