/* The signature check, by libsodium. */
#ifndef FLEETGOV_SODIUM_H
#define FLEETGOV_SODIUM_H

#include "fleetgov_update.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A fleetgov_verifier. */
bool fleetgov_sodium_verify(const uint8_t signature[], const uint8_t message[], size_t size,
                            const uint8_t key[]);

#ifdef __cplusplus
}
#endif

#endif
