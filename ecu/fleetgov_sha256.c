/*
 * SHA-256 (FIPS 180-4), for the canary's cohort and the storage's checksum. No trust rests on it,
 * and having it here leaves a team only one function to supply.
 */
#include <string.h>

#include "fleetgov_update_parts.h"

#define BLOCK_BYTES 64U
#define ROUNDS 64U

static uint32_t rotated(uint32_t x, uint32_t bits) {
  return (x >> bits) | (x << (32U - bits));
}

/* Word t of the message schedule, of which only the last 16 are kept. */
static uint32_t schedule(const fleetgov_sha256 *sha, const uint32_t w[], uint32_t t) {
  if (t < 16U) {
    const uint8_t *b = &sha->block[4U * t];
    return ((uint32_t)b[0] << 24U) | ((uint32_t)b[1] << 16U) | ((uint32_t)b[2] << 8U) | b[3];
  }
  const uint32_t far = w[(t - 15U) % 16U];
  const uint32_t near = w[(t - 2U) % 16U];
  return w[t % 16U] + (rotated(far, 7U) ^ rotated(far, 18U) ^ (far >> 3U)) + w[(t - 7U) % 16U] +
         (rotated(near, 17U) ^ rotated(near, 19U) ^ (near >> 10U));
}

static void take_block(fleetgov_sha256 *sha) {
  static const uint32_t k[ROUNDS] = {
      0x428a2f98U, 0x71374491U, 0xb5c0fbcfU, 0xe9b5dba5U, 0x3956c25bU, 0x59f111f1U, 0x923f82a4U,
      0xab1c5ed5U, 0xd807aa98U, 0x12835b01U, 0x243185beU, 0x550c7dc3U, 0x72be5d74U, 0x80deb1feU,
      0x9bdc06a7U, 0xc19bf174U, 0xe49b69c1U, 0xefbe4786U, 0x0fc19dc6U, 0x240ca1ccU, 0x2de92c6fU,
      0x4a7484aaU, 0x5cb0a9dcU, 0x76f988daU, 0x983e5152U, 0xa831c66dU, 0xb00327c8U, 0xbf597fc7U,
      0xc6e00bf3U, 0xd5a79147U, 0x06ca6351U, 0x14292967U, 0x27b70a85U, 0x2e1b2138U, 0x4d2c6dfcU,
      0x53380d13U, 0x650a7354U, 0x766a0abbU, 0x81c2c92eU, 0x92722c85U, 0xa2bfe8a1U, 0xa81a664bU,
      0xc24b8b70U, 0xc76c51a3U, 0xd192e819U, 0xd6990624U, 0xf40e3585U, 0x106aa070U, 0x19a4c116U,
      0x1e376c08U, 0x2748774cU, 0x34b0bcb5U, 0x391c0cb3U, 0x4ed8aa4aU, 0x5b9cca4fU, 0x682e6ff3U,
      0x748f82eeU, 0x78a5636fU, 0x84c87814U, 0x8cc70208U, 0x90befffaU, 0xa4506cebU, 0xbef9a3f7U,
      0xc67178f2U};
  uint32_t w[16] = {0};
  uint32_t v[8];
  (void)memcpy(v, sha->hash, sizeof(v));
  for (uint32_t t = 0U; t < ROUNDS; t++) {
    w[t % 16U] = schedule(sha, w, t);
    const uint32_t t1 = v[7] + (rotated(v[4], 6U) ^ rotated(v[4], 11U) ^ rotated(v[4], 25U)) +
                        ((v[4] & v[5]) ^ (~v[4] & v[6])) + k[t] + w[t % 16U];
    const uint32_t t2 = (rotated(v[0], 2U) ^ rotated(v[0], 13U) ^ rotated(v[0], 22U)) +
                        ((v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]));
    for (uint32_t i = 7U; i > 0U; i--) {
      v[i] = v[i - 1U];
    }
    v[4] += t1;
    v[0] = t1 + t2;
  }
  for (uint32_t i = 0U; i < 8U; i++) {
    sha->hash[i] += v[i];
  }
}

void fleetgov_sha256_begin(fleetgov_sha256 *sha) {
  static const uint32_t first[8] = {0x6a09e667U, 0xbb67ae85U, 0x3c6ef372U, 0xa54ff53aU,
                                    0x510e527fU, 0x9b05688cU, 0x1f83d9abU, 0x5be0cd19U};
  (void)memset(sha, 0, sizeof(*sha));
  (void)memcpy(sha->hash, first, sizeof(first));
}

void fleetgov_sha256_add(fleetgov_sha256 *sha, const uint8_t bytes[], size_t size) {
  for (size_t i = 0U; i < size; i++) {
    sha->block[sha->bytes_taken % BLOCK_BYTES] = bytes[i];
    sha->bytes_taken++;
    if ((sha->bytes_taken % BLOCK_BYTES) == 0U) {
      take_block(sha);
    }
  }
}

void fleetgov_sha256_end(fleetgov_sha256 *sha, uint8_t digest[]) {
  static const uint8_t mark = 0x80U;
  static const uint8_t zeros[BLOCK_BYTES] = {0};
  const uint64_t bits = (uint64_t)sha->bytes_taken * 8U;
  uint8_t length[8];
  fleetgov_put(length, bits, 8U);
  fleetgov_sha256_add(sha, &mark, 1U);
  /* Up to the last 8 bytes of a block, which take the length with its highest byte first. */
  fleetgov_sha256_add(sha, zeros,
                      (BLOCK_BYTES - ((sha->bytes_taken + 8U) % BLOCK_BYTES)) % BLOCK_BYTES);
  for (uint32_t i = 8U; i > 0U; i--) {
    fleetgov_sha256_add(sha, &length[i - 1U], 1U);
  }
  for (uint32_t i = 0U; i < DIGEST_BYTES; i++) {
    digest[i] = (uint8_t)(sha->hash[i / 4U] >> (24U - (8U * (i % 4U))));
  }
}
