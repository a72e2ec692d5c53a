/*
 * Decides whether a package is taken.
 *
 * A package lists the keys that sign it, and their signatures cover that list. The vehicle trusts
 * the keys of the last package that it took, and those of its firmware. A key of the firmware is
 * retired once it has signed one package and not the next. So a fleet can rotate its key with no
 * new firmware, and a spare key that has never signed stays good.
 */
#include <string.h>

#include "fleetgov_update_parts.h"

static bool is_among(const uint8_t key[], const fleetgov_keys *keys, uint32_t left_out) {
  bool found = false;
  for (uint32_t i = 0U; (i < keys->count) && (i < FLEETGOV_MAX_KEYS); i++) {
    found = found || ((((left_out >> i) & 1U) == 0U) &&
                      (memcmp(key, keys->keys[i], FLEETGOV_KEY_BYTES) == 0));
  }
  return found;
}

static fleetgov_verdict check_signatures(const fleetgov_updater *updater, const uint8_t bytes[],
                                         const fleetgov_package *package) {
  fleetgov_verdict verdict = (package->key_count == 0U) ? FLEETGOV_UNSIGNED : FLEETGOV_UNKNOWN_KEY;
  for (uint32_t i = 0U; (i < package->key_count) && (verdict == FLEETGOV_UNKNOWN_KEY); i++) {
    const uint8_t *key = &package->keys[i * FLEETGOV_KEY_BYTES];
    if (is_among(key, updater->settings.keys, updater->retired_keys) ||
        is_among(key, &updater->signers, 0U)) {
      const bool genuine = updater->settings.verify(
          &package->signatures[i * FLEETGOV_SIGNATURE_BYTES], bytes, package->signed_bytes, key);
      verdict = genuine ? FLEETGOV_ACCEPTED : FLEETGOV_ALTERED;
    }
  }
  return verdict;
}

/* Of the firmware's keys, those that signed the last package, a bit each. */
static uint32_t signing_keys(const fleetgov_updater *updater) {
  const fleetgov_keys *own = updater->settings.keys;
  uint32_t signing = 0U;
  for (uint32_t i = 0U; (i < own->count) && (i < FLEETGOV_MAX_KEYS); i++) {
    signing |= is_among(own->keys[i], &updater->signers, 0U) ? ((uint32_t)1U << i) : 0U;
  }
  return signing;
}

/* Makes a package the current one and writes the vehicle's model, or else changes nothing. */
static fleetgov_verdict adopt(fleetgov_updater *updater, const fleetgov_package *package,
                              fleetgov_model *model) {
  const bool has_canary = package->canary.bytes != NULL;
  const bool in_canary = has_canary && (updater->canary_rank < package->canary_share);
  if (!package->is_for_this_plant) {
    return FLEETGOV_WRONG_PLANT;
  }
  if (package->release <= updater->release) {
    return (package->release == updater->release) ? FLEETGOV_ALREADY_CURRENT : FLEETGOV_OLDER;
  }
  /* The other cohort's model need not fit this vehicle, but it must be sound. */
  const fleetgov_reader own = in_canary ? package->canary : package->in_service;
  const fleetgov_reader other = (has_canary && !in_canary) ? package->canary : package->in_service;
  if (fleetgov_read_model(other, NULL) == FLEETGOV_UNSOUND_MODEL) {
    return FLEETGOV_UNSOUND_MODEL;
  }
  const fleetgov_verdict verdict = fleetgov_read_model(own, NULL);
  if (verdict == FLEETGOV_ACCEPTED) {
    const uint32_t signed_before = signing_keys(updater);
    (void)memset(model, 0, sizeof(*model));
    (void)fleetgov_read_model(own, model);
    model->release = package->release;
    updater->release = package->release;
    updater->signers.count = package->key_count;
    (void)memcpy((void *)updater->signers.keys, (const void *)package->keys,
                 (size_t)package->key_count * FLEETGOV_KEY_BYTES);
    updater->retired_keys = (updater->retired_keys | signed_before) & ~signing_keys(updater);
  }
  return verdict;
}

/* The first 53 bits of the SHA-256 of the id. Every part of the fleet must agree on this. */
static uint64_t canary_rank_of(const char vehicle_id[]) {
  fleetgov_sha256 sha;
  uint8_t digest[DIGEST_BYTES];
  uint64_t rank = 0U;
  fleetgov_sha256_begin(&sha);
  fleetgov_sha256_add(&sha, (const uint8_t *)vehicle_id, fleetgov_id_length(vehicle_id));
  fleetgov_sha256_end(&sha, digest);
  for (uint32_t i = 0U; i < 8U; i++) {
    rank = (rank << 8U) | digest[i];
  }
  return rank >> 11U;
}

/* The key that vouched for a stored package may be gone, so storage is trusted as firmware is. */
static void restore(fleetgov_updater *updater, uint32_t slot, fleetgov_model *model) {
  fleetgov_stored stored;
  fleetgov_package package;
  if (!fleetgov_store_read(&updater->settings, slot, &stored)) {
    return;
  }
  if (fleetgov_open_package(stored.package, stored.size, &package) != FLEETGOV_ACCEPTED) {
    return;
  }
  if (adopt(updater, &package, model) == FLEETGOV_ACCEPTED) {
    updater->retired_keys = stored.retired_keys;
    updater->next_slot = 1U - slot;
  }
}

bool fleetgov_updater_init(fleetgov_updater *updater, const fleetgov_update_settings *settings,
                           fleetgov_model *model) {
  (void)memset(updater, 0, sizeof(*updater));
  updater->settings = *settings;
  updater->canary_rank = canary_rank_of(settings->vehicle_id);
  if (settings->storage != NULL) {
    restore(updater, 0U, model);
    restore(updater, 1U, model);
  }
  return updater->release > 0;
}

fleetgov_verdict fleetgov_offer(fleetgov_updater *updater, const uint8_t package[], size_t size,
                                fleetgov_model *model) {
  fleetgov_package parts;
  fleetgov_verdict verdict = fleetgov_open_package(package, size, &parts);
  if (verdict == FLEETGOV_ACCEPTED) {
    verdict = check_signatures(updater, package, &parts);
  }
  if (verdict == FLEETGOV_ACCEPTED) {
    verdict = adopt(updater, &parts, model);
  }
  if ((verdict == FLEETGOV_ACCEPTED) && (updater->settings.storage != NULL)) {
    const fleetgov_stored stored = {package, size, updater->retired_keys};
    /* Storage that fails must not keep a vehicle from a rollback. */
    if (fleetgov_store_write(&updater->settings, updater->next_slot, &stored)) {
      updater->next_slot = 1U - updater->next_slot;
    } else {
      verdict = FLEETGOV_ACCEPTED_UNSTORED;
    }
  }
  return verdict;
}

bool fleetgov_is_accepted(fleetgov_verdict verdict) {
  return (verdict == FLEETGOV_ACCEPTED) || (verdict == FLEETGOV_ACCEPTED_UNSTORED);
}

const char *fleetgov_verdict_name(fleetgov_verdict verdict) {
  static const char *const names[12] = {"accepted",    "accepted_unstored", "already_current",
                                        "older",       "unreadable",        "later_format",
                                        "unsigned",    "unknown_key",       "altered",
                                        "wrong_plant", "unsound_model",     "unsupported_model"};
  return ((uint32_t)verdict < 12U) ? names[verdict] : "unknown";
}
