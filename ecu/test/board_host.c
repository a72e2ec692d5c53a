#include "board.h"

FILE *board_input(void) {
  return stdin;
}

FILE *board_output(void) {
  return stdout;
}

board_cost board_measure(void (*call)(void)) {
  const board_cost unknown = {0U, 0U};
  call();
  return unknown;
}
