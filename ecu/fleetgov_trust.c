/*
 * Whose packages a vehicle takes.
 *
 * A package lists the keys that sign it, and their signatures cover that list. The vehicle trusts
 * the keys of its firmware, and the signers of the packages that it has taken. It keeps those
 * signers in the order in which they first signed, and a package retires every key before the
 * first of its own. So a fleet can rotate its key with no new firmware, a release that forgets the
 * newer key costs nothing, and a spare key that has never signed stays good.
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

static bool is_trusted(const fleetgov_updater *updater, const uint8_t key[]) {
  return is_among(key, updater->settings.keys, updater->used_keys) ||
         is_among(key, &updater->signers, 0U);
}

static const uint8_t *key_of(const fleetgov_package *package, uint32_t index) {
  return &package->keys[index * FLEETGOV_KEY_BYTES];
}

fleetgov_verdict fleetgov_check_signatures(const fleetgov_updater *updater, const uint8_t bytes[],
                                           const fleetgov_package *package) {
  fleetgov_verdict verdict = (package->key_count == 0U) ? FLEETGOV_UNSIGNED : FLEETGOV_UNKNOWN_KEY;
  for (uint32_t i = 0U; i < package->key_count; i++) {
    /* Each trusted key must really have signed, so that no altered package passes. */
    if ((verdict != FLEETGOV_ALTERED) && is_trusted(updater, key_of(package, i))) {
      const bool genuine =
          updater->settings.verify(&package->signatures[i * FLEETGOV_SIGNATURE_BYTES], bytes,
                                   package->signed_bytes, key_of(package, i));
      verdict = genuine ? FLEETGOV_ACCEPTED : FLEETGOV_ALTERED;
    }
  }
  return verdict;
}

static bool has_signed(const fleetgov_package *package, const uint8_t key[]) {
  bool found = false;
  for (uint32_t i = 0U; i < package->key_count; i++) {
    found = found || (memcmp(key, key_of(package, i), FLEETGOV_KEY_BYTES) == 0);
  }
  return found;
}

static void append(fleetgov_keys *keys, const uint8_t key[]) {
  if ((keys->count < FLEETGOV_MAX_KEYS) && !is_among(key, keys, 0U)) {
    (void)memcpy(keys->keys[keys->count], key, FLEETGOV_KEY_BYTES);
    keys->count++;
  }
}

void fleetgov_learn_keys(fleetgov_updater *updater, const fleetgov_package *package) {
  const fleetgov_keys *own = updater->settings.keys;
  fleetgov_keys next = {0};
  /* The package's own keys must all find room. */
  uint32_t room = FLEETGOV_MAX_KEYS - package->key_count;
  for (uint32_t i = 0U; i < updater->signers.count; i++) {
    const bool signs = has_signed(package, updater->signers.keys[i]);
    if (signs || ((next.count > 0U) && (room > 0U))) {
      append(&next, updater->signers.keys[i]);
      room -= signs ? 0U : 1U;
    }
  }
  /* A key of the firmware is older than one that is first met here. */
  for (uint32_t i = 0U; i < package->key_count; i++) {
    if (is_trusted(updater, key_of(package, i))) {
      append(&next, key_of(package, i));
    }
  }
  for (uint32_t i = 0U; i < package->key_count; i++) {
    append(&next, key_of(package, i));
  }
  for (uint32_t i = 0U; (i < own->count) && (i < FLEETGOV_MAX_KEYS); i++) {
    /* From its first signature on, a key of the firmware counts only while it is a signer. */
    updater->used_keys |= is_among(own->keys[i], &next, 0U) ? ((uint32_t)1U << i) : 0U;
  }
  updater->signers = next;
}
