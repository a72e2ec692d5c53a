/*
 * One package in one slot of storage. The header is written last, and has a checksum of the whole,
 * so a slot that was half erased or half written counts as empty. By their offsets, it holds:
 *
 *   0    "FGST", and then as u32: the format's version, the package's size, the firmware's keys
 *        that have signed, a bit each, and the number of signers
 *   32   the SHA-256 of the firmware's keys
 *   64   the signers' keys
 *   320  the SHA-256 of all before it and of the package
 *   352  the package
 */
#include <string.h>

#include "fleetgov_update_parts.h"

#define STORE_MAGIC 0x54534746U /* "FGST" */
#define STORE_VERSION 1U
#define OWN_KEYS_OFFSET 32U
#define SIGNERS_OFFSET 64U
#define CHECKSUM_OFFSET (FLEETGOV_SLOT_HEADER_BYTES - DIGEST_BYTES)

static void digest_keys(const fleetgov_keys *keys, uint8_t digest[]) {
  fleetgov_sha256 sha;
  fleetgov_sha256_begin(&sha);
  for (uint32_t i = 0U; (i < keys->count) && (i < FLEETGOV_MAX_KEYS); i++) {
    fleetgov_sha256_add(&sha, keys->keys[i], FLEETGOV_KEY_BYTES);
  }
  fleetgov_sha256_end(&sha, digest);
}

static void find_checksum(const uint8_t header[], const uint8_t package[], size_t size,
                          uint8_t digest[]) {
  fleetgov_sha256 sha;
  fleetgov_sha256_begin(&sha);
  fleetgov_sha256_add(&sha, header, CHECKSUM_OFFSET);
  fleetgov_sha256_add(&sha, package, size);
  fleetgov_sha256_end(&sha, digest);
}

static bool has_room(const fleetgov_storage *storage, size_t package_bytes) {
  return (package_bytes <= FLEETGOV_MAX_PACKAGE_BYTES) &&
         ((FLEETGOV_SLOT_HEADER_BYTES + package_bytes) <= storage->slot_bytes);
}

bool fleetgov_store_read(const fleetgov_update_settings *settings, uint32_t slot,
                         fleetgov_stored *stored) {
  const uint8_t *bytes = settings->storage->slots[slot];
  fleetgov_reader reader = {bytes, settings->storage->slot_bytes, false};
  uint8_t digest[DIGEST_BYTES];
  const uint64_t magic = fleetgov_read(&reader, 4U);
  const uint64_t version = fleetgov_read(&reader, 4U);
  stored->size = (size_t)fleetgov_read(&reader, 4U);
  stored->used_keys = (uint32_t)fleetgov_read(&reader, 4U);
  stored->signer_count = (uint32_t)fleetgov_read(&reader, 4U);
  if (!((magic == STORE_MAGIC) && (version == STORE_VERSION) &&
        has_room(settings->storage, stored->size) && (stored->signer_count <= FLEETGOV_MAX_KEYS))) {
    return false;
  }
  stored->signers = &bytes[SIGNERS_OFFSET];
  stored->package = &bytes[FLEETGOV_SLOT_HEADER_BYTES];
  digest_keys(settings->keys, digest);
  stored->has_same_keys = memcmp(digest, &bytes[OWN_KEYS_OFFSET], DIGEST_BYTES) == 0;
  find_checksum(bytes, stored->package, stored->size, digest);
  return memcmp(digest, &bytes[CHECKSUM_OFFSET], DIGEST_BYTES) == 0;
}

bool fleetgov_store_write(const fleetgov_updater *updater, const uint8_t package[], size_t size) {
  const fleetgov_storage *storage = updater->settings.storage;
  const uint32_t slot = updater->next_slot;
  uint8_t header[FLEETGOV_SLOT_HEADER_BYTES] = {0};
  if (!has_room(storage, size)) {
    return false;
  }
  fleetgov_put(&header[0], STORE_MAGIC, 4U);
  fleetgov_put(&header[4], STORE_VERSION, 4U);
  fleetgov_put(&header[8], size, 4U);
  fleetgov_put(&header[12], updater->used_keys, 4U);
  fleetgov_put(&header[16], updater->signers.count, 4U);
  digest_keys(updater->settings.keys, &header[OWN_KEYS_OFFSET]);
  (void)memcpy((void *)&header[SIGNERS_OFFSET], (const void *)updater->signers.keys,
               sizeof(updater->signers.keys));
  find_checksum(header, package, size, &header[CHECKSUM_OFFSET]);
  if (!storage->erase(storage->context, slot)) {
    return false;
  }
  if (!storage->write(storage->context, slot, sizeof(header), package, size)) {
    return false;
  }
  if (!storage->write(storage->context, slot, 0U, header, sizeof(header))) {
    return false;
  }
  /* Worn flash can report a success, and then the other slot must not be the next to be erased. */
  return (memcmp(header, storage->slots[slot], sizeof(header)) == 0) &&
         (memcmp(package, &storage->slots[slot][sizeof(header)], size) == 0);
}
