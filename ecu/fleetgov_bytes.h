/* Little-endian numbers in bytes, whatever the processor's own order. It is private. */
#ifndef FLEETGOV_BYTES_H
#define FLEETGOV_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Packages and frames have IEEE doubles. A compiler with a shorter double stops here. */
extern const char fleetgov_needs_64_bit_doubles[(sizeof(double) == 8U) ? 1 : -1];

/* The longest id of a vehicle, a trip or a plant. */
#define MAX_ID_BYTES 256U

/* It never reads past its end. Once it would have, it has failed, and gives only zeros. */
typedef struct {
  const uint8_t *bytes;
  size_t left;
  bool failed;
} fleetgov_reader;

/* Splits the next bytes off. */
fleetgov_reader fleetgov_take(fleetgov_reader *reader, size_t size);
/* For a size of up to 8 bytes. */
uint64_t fleetgov_read(fleetgov_reader *reader, uint32_t size);
void fleetgov_put(uint8_t bytes[], uint64_t value, uint32_t size);
/* Like strlen, but it stops at MAX_ID_BYTES + 1. */
size_t fleetgov_id_length(const char id[]);

#endif
