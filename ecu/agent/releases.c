#include "releases.h"

#include <pthread.h>
#include <string.h>

#include "fleetgov_sodium.h"
#include "system.h"

#define SLOT_BYTES (FLEETGOV_SLOT_HEADER_BYTES + FLEETGOV_MAX_PACKAGE_BYTES)

/* The library reads its two slots as memory, so each file has a copy here. */
static const char *const slot_names[2] = {"release-0", "release-1"};
static uint8_t slots[2][SLOT_BYTES];
static size_t slot_sizes[2];
static int slot_folder;

static fleetgov_updater updater;

static pthread_mutex_t handover = PTHREAD_MUTEX_INITIALIZER;
static fleetgov_model waiting_model;
static bool is_waiting;

static bool erase_slot(void *context, uint32_t slot) {
  (void)context;
  memset(slots[slot], 0, SLOT_BYTES);
  slot_sizes[slot] = 0U;
  return true;
}

/* The header comes last, and the file is replaced then. */
static bool write_slot(void *context, uint32_t slot, size_t offset, const uint8_t bytes[],
                       size_t size) {
  (void)context;
  memcpy(&slots[slot][offset], bytes, size);
  slot_sizes[slot] = (offset + size > slot_sizes[slot]) ? offset + size : slot_sizes[slot];
  return offset > 0U || write_file(slot_folder, slot_names[slot], slots[slot], slot_sizes[slot]);
}

static void hand_over(const fleetgov_model *model, const char *source) {
  pthread_mutex_lock(&handover);
  waiting_model = *model;
  is_waiting = true;
  pthread_mutex_unlock(&handover);
  say("release %lld gives this vehicle model %lld (%s)", (long long)model->release,
      (long long)model->version, source);
}

void releases_open(int folder, const char *vehicle_id) {
  static const fleetgov_storage storage = {
      {slots[0], slots[1]}, SLOT_BYTES, erase_slot, write_slot, NULL};
  const fleetgov_update_settings settings = {vehicle_id, &fleetgov_exported_keys,
                                             fleetgov_sodium_verify, &storage};
  fleetgov_model model;
  slot_folder = folder;
  for (size_t slot = 0U; slot < 2U; slot++) {
    /* One that is missing or damaged fails its checksum, and counts as empty. */
    (void)read_file(folder, slot_names[slot], slots[slot], SLOT_BYTES);
  }
  if (fleetgov_updater_init(&updater, &settings, &model)) {
    hand_over(&model, "stored");
  }
  if (fleetgov_exported_keys.count == 0U) {
    say("this agent was exported with no public key, and takes no release");
  }
}

void releases_offer(const uint8_t package[], size_t size) {
  fleetgov_model model;
  const fleetgov_verdict verdict = fleetgov_offer(&updater, package, size, &model);
  if (fleetgov_is_accepted(verdict)) {
    hand_over(&model, fleetgov_verdict_name(verdict));
  } else if (verdict != FLEETGOV_ALREADY_CURRENT) {
    say("refused a package: %s", fleetgov_verdict_name(verdict));
  }
}

void releases_take(fleetgov_governor *governor) {
  if (pthread_mutex_trylock(&handover) == 0) {
    if (is_waiting) {
      fleetgov_use(governor, &waiting_model);
    }
    is_waiting = false;
    pthread_mutex_unlock(&handover);
  }
}
