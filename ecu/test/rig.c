/*
 * Lets the Java tests call the library. It reads questions and writes answers, the same on the host
 * and on the emulator. A question is a letter and its arguments. Numbers are little-endian doubles,
 * and a text or a package follows its length. Each answer begins with its cost.
 */
#include <stdlib.h>

#include "board.h"
#include "flash.h"
#include "fleetgov_frame.h"
#include "fleetgov_update_parts.h"
#include "rivals.h"

#ifdef WITH_SODIUM
#include "fleetgov_sodium.h"
#define VERIFIER fleetgov_sodium_verify
#else
#define VERIFIER NULL
#endif

#define KEPT_SAMPLES 8192U

static FILE *in;
static FILE *out;

static fleetgov_governor governor;
static fleetgov_updater updater;
static fleetgov_model model;
static char vehicle_id[MAX_ID_BYTES + 2U];
static fleetgov_sample samples[KEPT_SAMPLES];
static size_t sample_count;

/* The arguments and results of the measured calls. */
static real readings[FLEETGOV_MAX_SENSORS];
static fleetgov_problem problem;
static real command_a;
static uint8_t bytes[FLEETGOV_MAX_PACKAGE_BYTES + 1U];
static size_t size;
static fleetgov_verdict verdict;

static double number(void) {
  double value = 0.0;
  if (fread(&value, sizeof(value), 1U, in) != 1U) {
    exit(2);
  }
  return value;
}

static size_t read_bytes(void *into, size_t capacity) {
  const size_t count = (size_t)number();
  if ((count > capacity) || (fread(into, 1U, count, in) != count)) {
    exit(2);
  }
  return count;
}

static void say(double value) {
  fwrite(&value, sizeof(value), 1U, out);
}

static void say_bytes(const void *content, size_t count) {
  say((double)count);
  fwrite(content, 1U, count, out);
}

static void say_text(const char *text) {
  say_bytes(text, strlen(text));
}

static void say_reals(const real values[], uint32_t count) {
  for (uint32_t i = 0U; i < count; i++) {
    say((double)values[i]);
  }
}

static void measure(void (*call)(void)) {
  const board_cost cost = board_measure(call);
  say(cost.instructions);
  say(cost.stack_bytes);
}

static void read_sample(void) {
  for (uint32_t i = 0U; i < PLANT->sensor_count; i++) {
    readings[i] = (real)number();
  }
  memcpy(problem.x, readings, sizeof(problem.x));
  problem.previous_a = (real)number();
  problem.target_a = (real)number();
}

static void call_decide(void) {
  command_a = fleetgov_decide(&governor, readings, problem.previous_a, problem.target_a);
}

static void call_plain_prg(void) {
  command_a = plain_prg(&problem);
}

static void call_plain_mnn(void) {
  command_a = plain_mnn(&governor.model, &problem);
}

static void call_quick_prg(void) {
  command_a = quick_prg(&problem);
}

static void call_offer(void) {
  verdict = fleetgov_offer(&updater, bytes, size, &model);
}

static void call_init(void) {
  fleetgov_init(&governor);
  sample_count = 0U;
}

static void call_boot(void) {
  const fleetgov_update_settings settings = {vehicle_id, &fleetgov_exported_keys, VERIFIER, &flash};
  call_init();
  flash_fail_after(UINT32_MAX);
  if (fleetgov_updater_init(&updater, &settings, &model)) {
    fleetgov_use(&governor, &model);
  }
}

static void call_nothing(void) {}

static void decide(void) {
  read_sample();
  measure(call_decide);
  samples[sample_count % KEPT_SAMPLES] = governor.last.sample;
  sample_count++;
  say((double)command_a);
  say_text(fleetgov_health_name(governor.last.health));
  say(governor.last.status);
  say((double)governor.last.unserved_a);
  say_reals(governor.last.sample.state, FLEETGOV_STATES);
  say_text(governor.last.cause);
}

static void decide_by(void (*rival)(void)) {
  read_sample();
  measure(rival);
  say((double)command_a);
}

static void say_model(void) {
  say((double)governor.model.release);
  say((double)governor.model.version);
}

static void offer(void) {
  size = read_bytes(bytes, sizeof(bytes));
  measure(call_offer);
  if (fleetgov_is_accepted(verdict)) {
    fleetgov_use(&governor, &model);
  }
  say_text(fleetgov_verdict_name(verdict));
  say_model();
}

/* Takes a package's model with no check of its signature, for the governor's own tests. */
static void use_unchecked(void) {
  fleetgov_package package;
  size = read_bytes(bytes, sizeof(bytes));
  if ((fleetgov_open_package(bytes, size, &package) != FLEETGOV_ACCEPTED) ||
      (fleetgov_read_model(package.in_service, &model) != FLEETGOV_ACCEPTED)) {
    exit(3);
  }
  fleetgov_use(&governor, &model);
  measure(call_nothing);
}

static void step(void) {
  fleetgov_outputs outputs;
  read_sample();
  /* The bias comes in the demand's place. */
  const fleetgov_drive drive = fleetgov_drive_of(problem.previous_a, problem.target_a);
  fleetgov_advance(&drive, 1U, problem.x, &outputs);
  measure(call_nothing);
  say_reals(problem.x, FLEETGOV_STATES);
  say_reals(outputs.values, FLEETGOV_CONSTRAINTS);
}

static void bound_rest(void) {
  real bounds[FLEETGOV_CONSTRAINTS] = {ZERO};
  read_sample();
  measure(call_nothing);
  say(fleetgov_bound_rest(problem.x, problem.previous_a, problem.target_a, ZERO, bounds));
  say_reals(bounds, FLEETGOV_CONSTRAINTS);
}

/* The samples since the start, as frames of at most a given size, and then an empty one. */
static void pack(void) {
  const fleetgov_drive_info drive = {vehicle_id, "drive", 1700000000000};
  const size_t capacity = (size_t)number();
  size_t packed = 0U;
  measure(call_nothing);
  size_t done = 0U;
  do {
    size =
        fleetgov_pack_frame(&drive, &samples[done], sample_count - done, bytes, capacity, &packed);
    say_bytes(bytes, size);
    done += packed;
  } while (size > 0U);
}

static void answer(int question) {
  switch (question) {
    case 'i':
      measure(call_init);
      break;
    case 'r':
      command_a = (real)number();
      measure(call_nothing);
      say(fleetgov_set_ramp(&governor, command_a, true));
      break;
    case 'd':
      decide();
      break;
    case 'P':
      decide_by(call_plain_prg);
      break;
    case 'M':
      decide_by(call_plain_mnn);
      break;
    case 'Q':
      decide_by(call_quick_prg);
      break;
    case 's':
      step();
      break;
    case 'e':
      bound_rest();
      break;
    case 'u':
      use_unchecked();
      break;
    case 'b':
      vehicle_id[read_bytes(vehicle_id, MAX_ID_BYTES + 1U)] = '\0';
      measure(call_boot);
      say_model();
      break;
    case 'o':
      offer();
      break;
    case 'w':
      measure(flash_wipe);
      break;
    case 'g':
      measure(call_nothing);
      say_bytes(flash_slots, sizeof(flash_slots));
      break;
    case 'l':
      read_bytes(flash_slots, sizeof(flash_slots));
      measure(call_nothing);
      break;
    case 'x':
      flash_fail_after((uint32_t)number());
      measure(call_nothing);
      break;
    case 'f':
      pack();
      break;
    default:
      exit(2);
  }
}

int main(void) {
  in = board_input();
  out = board_output();
  flash_wipe();
  call_init();
  for (int question = fgetc(in); question != EOF; question = fgetc(in)) {
    answer(question);
    /* On the host, Java waits for each answer. */
    if (out == stdout) {
      fflush(out);
    }
  }
  return fclose(out);
}
