/* Two slots of simulated flash, whose power can fail after any byte. */
#ifndef FLASH_H
#define FLASH_H

#include "fleetgov_update.h"

#define SLOT_BYTES 8192U

extern uint8_t flash_slots[2][SLOT_BYTES];
extern const fleetgov_storage flash;

void flash_wipe(void);
/* So many more bytes are erased or written. The next is garbled, and no later one changes. */
void flash_fail_after(uint32_t bytes);

#endif
