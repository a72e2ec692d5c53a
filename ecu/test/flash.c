#include "flash.h"

#include <string.h>

uint8_t flash_slots[2][SLOT_BYTES];
static uint32_t bytes_left = UINT32_MAX;
static bool powered = true;

void flash_wipe(void) {
  memset(flash_slots, 0xFF, sizeof(flash_slots));
}

void flash_fail_after(uint32_t bytes) {
  bytes_left = bytes;
  powered = true;
}

static void change(uint8_t *cell, uint8_t value) {
  if (powered) {
    powered = bytes_left > 0U;
    bytes_left--;
    *cell = powered ? value : (uint8_t)(value ^ 0x5AU);
  }
}

static bool erase(void *context, uint32_t slot) {
  (void)context;
  for (size_t i = 0U; i < SLOT_BYTES; i++) {
    change(&flash_slots[slot][i], 0xFFU);
  }
  return powered;
}

/* As in real flash, a write can only clear bits. */
static bool program(void *context, uint32_t slot, size_t offset, const uint8_t bytes[],
                    size_t size) {
  (void)context;
  for (size_t i = 0U; i < size; i++) {
    change(&flash_slots[slot][offset + i], flash_slots[slot][offset + i] & bytes[i]);
  }
  return powered;
}

const fleetgov_storage flash = {{flash_slots[0], flash_slots[1]}, SLOT_BYTES, erase, program, NULL};
