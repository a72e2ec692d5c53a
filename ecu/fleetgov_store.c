/*
 * One package in one slot of storage. The header is written last, and has a checksum of the whole,
 * so a slot that was half erased or half written counts as empty.
 *
 *   0  "FGST"    4  format version    8  the package's size    12  the retired keys, a bit each
 *   32 SHA-256 of the 32 bytes before it, the firmware's keys and the package    64 the package
 *
 * The checksum covers the firmware's keys, so firmware with other keys starts afresh.
 */
#include <string.h>

#include "fleetgov_update_parts.h"

#define STORE_MAGIC 0x54534746U /* "FGST" */
#define STORE_VERSION 1U
#define DIGEST_OFFSET (FLEETGOV_SLOT_HEADER_BYTES - DIGEST_BYTES)

static void make_header(const fleetgov_keys *keys, const fleetgov_stored *stored,
                        uint8_t header[]) {
  fleetgov_sha256 sha;
  (void)memset(header, 0, DIGEST_OFFSET);
  fleetgov_put(&header[0], STORE_MAGIC, 4U);
  fleetgov_put(&header[4], STORE_VERSION, 4U);
  fleetgov_put(&header[8], stored->size, 4U);
  fleetgov_put(&header[12], stored->retired_keys, 4U);
  fleetgov_sha256_begin(&sha);
  fleetgov_sha256_add(&sha, header, DIGEST_OFFSET);
  for (uint32_t i = 0U; (i < keys->count) && (i < FLEETGOV_MAX_KEYS); i++) {
    fleetgov_sha256_add(&sha, keys->keys[i], FLEETGOV_KEY_BYTES);
  }
  fleetgov_sha256_add(&sha, stored->package, stored->size);
  fleetgov_sha256_end(&sha, &header[DIGEST_OFFSET]);
}

static bool has_room(const fleetgov_storage *storage, size_t package_bytes) {
  return (package_bytes <= FLEETGOV_MAX_PACKAGE_BYTES) &&
         ((FLEETGOV_SLOT_HEADER_BYTES + package_bytes) <= storage->slot_bytes);
}

bool fleetgov_store_read(const fleetgov_update_settings *settings, uint32_t slot,
                         fleetgov_stored *stored) {
  const uint8_t *bytes = settings->storage->slots[slot];
  fleetgov_reader reader = {bytes, settings->storage->slot_bytes, false};
  uint8_t expected[FLEETGOV_SLOT_HEADER_BYTES];
  (void)fleetgov_take(&reader, 8U);
  stored->size = (size_t)fleetgov_read(&reader, 4U);
  stored->retired_keys = (uint32_t)fleetgov_read(&reader, 4U);
  if (!has_room(settings->storage, stored->size)) {
    return false;
  }
  stored->package = &bytes[FLEETGOV_SLOT_HEADER_BYTES];
  make_header(settings->keys, stored, expected);
  return memcmp(expected, bytes, sizeof(expected)) == 0;
}

bool fleetgov_store_write(const fleetgov_update_settings *settings, uint32_t slot,
                          const fleetgov_stored *stored) {
  const fleetgov_storage *storage = settings->storage;
  uint8_t header[FLEETGOV_SLOT_HEADER_BYTES];
  fleetgov_stored written;
  if (!has_room(storage, stored->size)) {
    return false;
  }
  make_header(settings->keys, stored, header);
  if (!storage->erase(storage->context, slot)) {
    return false;
  }
  if (!storage->write(storage->context, slot, sizeof(header), stored->package, stored->size)) {
    return false;
  }
  if (!storage->write(storage->context, slot, 0U, header, sizeof(header))) {
    return false;
  }
  /* Worn flash can report a success, and then the other slot must not be the next to be erased. */
  return fleetgov_store_read(settings, slot, &written) &&
         (memcmp(header, storage->slots[slot], sizeof(header)) == 0);
}
