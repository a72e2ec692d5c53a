/*
 * Takes new models from signed release packages, and keeps the last one across a loss of power.
 *
 * Checking a signature takes as long as ten decisions, so call these functions from a background
 * task. None of them touches a governor: hand the model to fleetgov_use between two samples.
 */
#ifndef FLEETGOV_UPDATE_H
#define FLEETGOV_UPDATE_H

#include "fleetgov.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FLEETGOV_KEY_BYTES 32U
#define FLEETGOV_SIGNATURE_BYTES 64U
#define FLEETGOV_MAX_KEYS 8U
#define FLEETGOV_MAX_PACKAGE_BYTES 131072U
/* A slot of storage holds this much before its package. */
#define FLEETGOV_SLOT_HEADER_BYTES 352U

/* Ed25519 public keys, each as its 32 raw bytes. */
typedef struct {
  uint32_t count;
  uint8_t keys[FLEETGOV_MAX_KEYS][FLEETGOV_KEY_BYTES];
} fleetgov_keys;

/* Those that were given to the export. */
extern const fleetgov_keys fleetgov_exported_keys;

/* Checks an Ed25519 signature. sodium/fleetgov_sodium.h has one; any other will do. */
typedef bool (*fleetgov_verifier)(const uint8_t signature[], const uint8_t message[], size_t size,
                                  const uint8_t key[]);

/* Two slots of flash or the like, which can be read as memory. A slot is erased, and then written
 * once: first the package, and then the header before it. Both begin at a multiple of 32 bytes. A
 * package has any size, so `write` must pad its end to a whole word of the flash. Both functions
 * return once the change is lasting and can be read, or else false.
 */
typedef struct {
  const uint8_t *slots[2];
  size_t slot_bytes;
  bool (*erase)(void *context, uint32_t slot);
  bool (*write)(void *context, uint32_t slot, size_t offset, const uint8_t bytes[], size_t size);
  void *context;
} fleetgov_storage;

typedef struct {
  const char *vehicle_id; /* As in telemetry. It decides whether the vehicle is in a canary. */
  const fleetgov_keys *keys;
  fleetgov_verifier verify;
  const fleetgov_storage *storage; /* NULL to keep nothing. An old release can then be replayed. */
} fleetgov_update_settings;

/* Its fields are private. What the settings point to must outlive it. */
typedef struct {
  fleetgov_update_settings settings;
  uint64_t canary_rank;
  int64_t release;
  fleetgov_keys signers;
  uint32_t used_keys;
  uint32_t next_slot;
  bool unstored;
} fleetgov_updater;

typedef enum {
  FLEETGOV_ACCEPTED,
  /* The vehicle's model is no network, or is too large. It gets the one in service, or else none.
   */
  FLEETGOV_ACCEPTED_WITHOUT_MODEL,
  FLEETGOV_ACCEPTED_UNSTORED, /* Use the model all the same, and offer the package again later. */
  FLEETGOV_ALREADY_CURRENT,
  FLEETGOV_OLDER,
  FLEETGOV_UNREADABLE,
  FLEETGOV_LATER_FORMAT,
  FLEETGOV_UNSIGNED,
  FLEETGOV_UNKNOWN_KEY,
  FLEETGOV_ALTERED,
  FLEETGOV_WRONG_PLANT,
  FLEETGOV_UNSOUND_MODEL /* It is mis-shaped, or has a number that is not finite. */
} fleetgov_verdict;

/* Starts an updater. If the storage has a release, it writes that model and returns true. */
bool fleetgov_updater_init(fleetgov_updater *updater, const fleetgov_update_settings *settings,
                           fleetgov_model *model);

/*
 * Checks a package and stores it. If it is accepted, this writes the model that it gives this
 * vehicle. Otherwise nothing changes. The bytes must stay as they are during the call.
 */
fleetgov_verdict fleetgov_offer(fleetgov_updater *updater, const uint8_t package[], size_t size,
                                fleetgov_model *model);

/* Whether fleetgov_offer has written a model. */
bool fleetgov_is_accepted(fleetgov_verdict verdict);

/* The name of a verdict, such as "unknown_key", for a log. */
const char *fleetgov_verdict_name(fleetgov_verdict verdict);

#ifdef __cplusplus
}
#endif

#endif
