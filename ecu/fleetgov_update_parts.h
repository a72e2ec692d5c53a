/* What the updater's files offer each other. It is private. */
#ifndef FLEETGOV_UPDATE_PARTS_H
#define FLEETGOV_UPDATE_PARTS_H

#include "fleetgov_bytes.h"
#include "fleetgov_update.h"

/* --- fleetgov_sha256.c --- */

#define DIGEST_BYTES 32U

typedef struct {
  uint32_t hash[8];
  uint8_t block[64];
  uint32_t bytes_taken;
} fleetgov_sha256;

void fleetgov_sha256_begin(fleetgov_sha256 *sha);
void fleetgov_sha256_add(fleetgov_sha256 *sha, const uint8_t bytes[], size_t size);
void fleetgov_sha256_end(fleetgov_sha256 *sha, uint8_t digest[]);

/* --- fleetgov_package.c --- */

/* A package's parts, which point into its bytes. */
typedef struct {
  size_t signed_bytes;
  int64_t release;
  uint64_t canary_share; /* In units of 2^-53. */
  bool is_for_this_plant;
  uint32_t key_count;
  const uint8_t *keys;
  const uint8_t *signatures;
  fleetgov_reader in_service;
  fleetgov_reader canary; /* Its bytes are NULL if there is none. */
} fleetgov_package;

/* Finds the parts. It checks no signature, and reads no model. */
fleetgov_verdict fleetgov_open_package(const uint8_t bytes[], size_t size,
                                       fleetgov_package *package);

/* --- fleetgov_package_model.c --- */

/* Checks a model's section. It also writes the model, unless that is NULL. */
fleetgov_verdict fleetgov_read_model(fleetgov_reader section, fleetgov_model *model);

/* --- fleetgov_store.c --- */

/* What a slot holds. It points into the slot. */
typedef struct {
  const uint8_t *package;
  size_t size;
  bool has_same_keys; /* Whether the firmware that wrote it had this one's keys. */
  uint32_t used_keys;
  uint32_t signer_count;
  const uint8_t *signers;
} fleetgov_stored;

/* Returns false unless the slot holds a whole record. */
bool fleetgov_store_read(const fleetgov_update_settings *settings, uint32_t slot,
                         fleetgov_stored *stored);
/* Writes a package, and the updater's keys, to its next slot. */
bool fleetgov_store_write(const fleetgov_updater *updater, const uint8_t package[], size_t size);

/* --- fleetgov_trust.c --- */

fleetgov_verdict fleetgov_check_signatures(const fleetgov_updater *updater, const uint8_t bytes[],
                                           const fleetgov_package *package);
/* For a package that has been taken. */
void fleetgov_learn_keys(fleetgov_updater *updater, const fleetgov_package *package);

#endif
