#include "fleetgov_sodium.h"

#include <sodium/crypto_sign_ed25519.h>

/* Verifying needs no random numbers and has one implementation, so sodium_init is not called. */
bool fleetgov_sodium_verify(const uint8_t signature[], const uint8_t message[], size_t size,
                            const uint8_t key[]) {
  return crypto_sign_ed25519_verify_detached(signature, message, size, key) == 0;
}
