#include "fleetgov_bytes.h"

fleetgov_reader fleetgov_take(fleetgov_reader *reader, size_t size) {
  fleetgov_reader part = {reader->bytes, 0U, true};
  if (reader->failed || (size > reader->left)) {
    reader->left = 0U;
    reader->failed = true;
  } else {
    part.left = size;
    part.failed = false;
    reader->bytes = &reader->bytes[size];
    reader->left -= size;
  }
  return part;
}

uint64_t fleetgov_read(fleetgov_reader *reader, uint32_t size) {
  const fleetgov_reader part = fleetgov_take(reader, size);
  uint64_t value = 0U;
  for (size_t i = part.left; i > 0U; i--) {
    value = (value << 8U) | part.bytes[i - 1U];
  }
  return value;
}

void fleetgov_put(uint8_t bytes[], uint64_t value, uint32_t size) {
  uint64_t rest = value;
  for (uint32_t i = 0U; i < size; i++) {
    bytes[i] = (uint8_t)rest;
    rest >>= 8U;
  }
}

size_t fleetgov_id_length(const char id[]) {
  size_t length = 0U;
  while ((length <= MAX_ID_BYTES) && (id[length] != '\0')) {
    length++;
  }
  return length;
}
