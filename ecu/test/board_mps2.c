/* QEMU's mps2-an386, with semihosting and -icount shift=7. */
#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define FPU_ACCESS REGISTER(0xE000ED88U)
#define TIMER_CONTROL REGISTER(0x40000000U)
#define TIMER_VALUE REGISTER(0x40000004U)
#define TIMER_RELOAD REGISTER(0x40000008U)

#define WATCHED_STACK_WORDS 1024U
#define PAINT 0xA5C3A5C3U

extern void _start(void);

static void reset(void) {
  FPU_ACCESS |= 0xFU << 20U;
  __asm__ volatile("dsb\n isb");
  TIMER_RELOAD = UINT32_MAX;
  TIMER_CONTROL = 1U;
  _start();
}

__attribute__((section(".vectors"), used)) void (*const board_vectors[2])(void) = {
    (void (*)(void))0x20400000U, reset};

FILE *board_input(void) {
  return fopen("questions.bin", "rb");
}

FILE *board_output(void) {
  return fopen("answers.bin", "wb");
}

board_cost board_measure(void (*call)(void)) {
  uintptr_t stack_pointer = 0U;
  __asm__ volatile("mov %0, sp" : "=r"(stack_pointer));
  const volatile uint32_t *top = (volatile uint32_t *)stack_pointer;
  volatile uint32_t *deepest = (volatile uint32_t *)stack_pointer - WATCHED_STACK_WORDS;
  for (volatile uint32_t *word = deepest; word < top; word++) {
    *word = PAINT;
  }
  TIMER_VALUE = UINT32_MAX;
  call();
  const uint32_t ticks = UINT32_MAX - TIMER_VALUE;
  while ((deepest < top) && (*deepest == PAINT)) {
    deepest++;
  }
  /* An instruction takes 128 ns, and a tick 40 ns. */
  const board_cost cost = {(uint32_t)(((uint64_t)ticks * 5U) / 16U),
                           4U * (uint32_t)(top - deepest)};
  return cost;
}
