/* Decides whether a package is taken, and keeps it. */
#include <string.h>

#include "fleetgov_update_parts.h"

/* For telemetry: the vehicle does not run what its release gives it. */
#define NO_RELEASE (-1)

/* Writes the model that a package gives this vehicle, unless it refuses the package. */
static fleetgov_verdict choose_model(const fleetgov_updater *updater,
                                     const fleetgov_package *package, fleetgov_model *model) {
  const bool has_canary = package->canary.bytes != NULL;
  const bool in_canary = has_canary && (updater->canary_rank < package->canary_share);
  const fleetgov_verdict in_service = fleetgov_read_model(package->in_service, NULL);
  const fleetgov_verdict canary =
      has_canary ? fleetgov_read_model(package->canary, NULL) : in_service;
  if ((in_service == FLEETGOV_UNSOUND_MODEL) || (canary == FLEETGOV_UNSOUND_MODEL)) {
    return FLEETGOV_UNSOUND_MODEL;
  }
  /* Refusing a model that does not fit could leave the vehicle on one that was rolled back. */
  const fleetgov_verdict own = in_canary ? canary : in_service;
  (void)memset(model, 0, sizeof(*model));
  if (own == FLEETGOV_ACCEPTED) {
    (void)fleetgov_read_model(in_canary ? package->canary : package->in_service, model);
    model->release = package->release;
  } else {
    if (in_service == FLEETGOV_ACCEPTED) {
      (void)fleetgov_read_model(package->in_service, model);
    }
    model->release = NO_RELEASE;
  }
  return own;
}

/* Makes a package the current one and writes the vehicle's model, or else changes nothing. */
static fleetgov_verdict adopt(fleetgov_updater *updater, const fleetgov_package *package,
                              fleetgov_model *model) {
  if (!package->is_for_this_plant) {
    return FLEETGOV_WRONG_PLANT;
  }
  if (package->release < updater->release) {
    return FLEETGOV_OLDER;
  }
  if ((package->release == updater->release) && !updater->unstored) {
    return FLEETGOV_ALREADY_CURRENT;
  }
  const fleetgov_verdict verdict = choose_model(updater, package, model);
  if (fleetgov_is_accepted(verdict)) {
    updater->release = package->release;
    fleetgov_learn_keys(updater, package);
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

/*
 * The key that vouched for a stored package may be gone, so storage is trusted as firmware is. But
 * firmware with other keys takes back only what one of those has signed.
 */
static void restore(fleetgov_updater *updater, uint32_t slot, fleetgov_model *model) {
  fleetgov_stored stored;
  fleetgov_package package;
  if (!fleetgov_store_read(&updater->settings, slot, &stored)) {
    return;
  }
  fleetgov_verdict verdict = fleetgov_open_package(stored.package, stored.size, &package);
  if ((verdict == FLEETGOV_ACCEPTED) && !stored.has_same_keys) {
    verdict = fleetgov_check_signatures(updater, stored.package, &package);
  }
  if (verdict == FLEETGOV_ACCEPTED) {
    verdict = adopt(updater, &package, model);
  }
  if (fleetgov_is_accepted(verdict)) {
    updater->next_slot = 1U - slot;
    if (stored.has_same_keys) {
      updater->used_keys = stored.used_keys;
      updater->signers.count = stored.signer_count;
      (void)memcpy((void *)updater->signers.keys, (const void *)stored.signers,
                   sizeof(updater->signers.keys));
    }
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
    verdict = fleetgov_check_signatures(updater, package, &parts);
  }
  if (verdict == FLEETGOV_ACCEPTED) {
    verdict = adopt(updater, &parts, model);
  }
  if (fleetgov_is_accepted(verdict) && (updater->settings.storage != NULL)) {
    /* Storage that fails must not keep a vehicle from a rollback. */
    updater->unstored = !fleetgov_store_write(updater, package, size);
    if (updater->unstored) {
      verdict = FLEETGOV_ACCEPTED_UNSTORED;
    } else {
      updater->next_slot = 1U - updater->next_slot;
    }
  }
  return verdict;
}

bool fleetgov_is_accepted(fleetgov_verdict verdict) {
  return (verdict == FLEETGOV_ACCEPTED) || (verdict == FLEETGOV_ACCEPTED_WITHOUT_MODEL) ||
         (verdict == FLEETGOV_ACCEPTED_UNSTORED);
}

const char *fleetgov_verdict_name(fleetgov_verdict verdict) {
  static const char *const names[12] = {
      "accepted",    "accepted_without_model", "accepted_unstored", "already_current", "older",
      "unreadable",  "later_format",           "unsigned",          "unknown_key",     "altered",
      "wrong_plant", "unsound_model"};
  return ((uint32_t)verdict < 12U) ? names[verdict] : "unknown";
}
