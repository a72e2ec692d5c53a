/* What the rig needs of the machine that it runs on: the host, or an emulated Cortex-M4F. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>
#include <stdio.h>

FILE *board_input(void);
FILE *board_output(void);

/* What a call cost. On the host both are 0. */
typedef struct {
  uint32_t instructions;
  uint32_t stack_bytes;
} board_cost;

board_cost board_measure(void (*call)(void));

#endif
