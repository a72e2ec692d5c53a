/*
 * The agent's spool and window against a gateway that loses, delays and repeats, with restarts and
 * damaged files. It runs in an empty folder, and exits with 1 at the first rule that is broken.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "system.h"
#include "window.h"

#define REQUIRE(rule) require((rule), #rule, __LINE__)
#define FRAMES 400U
#define SAMPLES 7U

static spool frames;
static window sending;
static double time_s;
static uint32_t seed = 1U;
static bool arrived[FRAMES];

static void require(bool holds, const char *rule, int line) {
  if (!holds) {
    printf("line %d: %s\n", line, rule);
    exit(1);
  }
}

static bool chance(uint32_t percent) {
  seed = (seed * 1664525U) + 1013904223U;
  return (seed >> 8U) % 100U < percent;
}

static void restart(int folder, uint64_t max_frames) {
  REQUIRE(spool_open(&frames, folder, max_frames * SPOOL_FILE_BYTES));
  window_start(&sending, &frames);
}

static int begin(const char *name, uint64_t max_frames) {
  const int folder = open_folder(AT_FDCWD, name);
  memset(arrived, 0, sizeof(arrived));
  restart(folder, max_frames);
  return folder;
}

static void add(uint32_t content) {
  REQUIRE(spool_add(&frames, (const uint8_t *)&content, sizeof(content), SAMPLES));
}

/* Sends what is due, and returns how many frames that was. */
static uint32_t exchange(uint32_t percent_lost) {
  uint8_t message[1U + (WINDOW_FRAMES * DIGEST_BYTES)] = {1U};
  size_t size = 1U;
  uint32_t sent = 0U;
  for (const spooled_frame *frame; (frame = window_next(&sending, time_s)) != NULL;) {
    uint32_t content;
    sent++;
    window_acknowledge(&sending);
    memcpy(&content, frame->bytes, sizeof(content));
    REQUIRE(sent <= WINDOW_FRAMES && content < FRAMES);
    if (!chance(percent_lost)) {
      arrived[content] = true;
      memcpy(&message[size], frame->digest, DIGEST_BYTES);
      size += DIGEST_BYTES;
    }
  }
  if (!chance(percent_lost)) {
    (void)window_confirm(&sending, message, size, time_s);
    REQUIRE(!window_confirm(&sending, message, size, time_s));
  }
  time_s += 0.5;
  return sent;
}

static void drain(void) {
  for (uint32_t turn = 0U; turn < 100U; turn++) {
    (void)exchange(0U);
  }
  REQUIRE(spool_count(&frames).frames_waiting == 0U);
}

static void every_frame_arrives_through_losses_and_restarts(void) {
  const int folder = begin("losses", FRAMES);
  for (uint32_t i = 0U; i < FRAMES; i++) {
    add(i);
    (void)exchange(20U);
    if (chance(3U)) {
      restart(folder, FRAMES);
    }
  }
  drain();
  REQUIRE(memchr(arrived, 0, sizeof(arrived)) == NULL);
  REQUIRE(spool_count(&frames).samples_dropped == 0U);
}

static void a_full_spool_drops_the_oldest_and_remembers_how_many(void) {
  const int folder = begin("full", 10U);
  uint32_t sent = 0U;
  for (uint32_t i = 0U; i < 240U; i++) {
    add(i);
    sent += exchange(100U);
  }
  /* In two minutes of silence: at 0, 5, 15, 35, 65 and 95 s. */
  REQUIRE(sent == 6U && window_is_stalled(&sending));
  restart(folder, 10U);
  REQUIRE(spool_count(&frames).samples_dropped == 230U * SAMPLES);
  drain();
  for (uint32_t i = 0U; i < 240U; i++) {
    REQUIRE(arrived[i] == (i >= 230U));
  }
}

static void a_damaged_file_is_dropped_and_holds_nothing_up(void) {
  const int folder = begin("damaged", 10U);
  uint8_t file[SPOOL_HEADER_BYTES + 4U];
  for (uint32_t i = 0U; i < 5U; i++) {
    add(i);
  }
  REQUIRE(read_file(folder, "000000000000000002.frame", file, sizeof(file)) == sizeof(file));
  file[SPOOL_HEADER_BYTES] ^= 2U;
  REQUIRE(write_file(folder, "000000000000000002.frame", file, sizeof(file)));
  REQUIRE(write_file(folder, "000000000000000003.frame", file, 0U));
  file[4] = 2U;
  REQUIRE(write_file(folder, "000000000000000004.frame", file, sizeof(file)));
  restart(folder, 10U);
  drain();
  REQUIRE(arrived[0] && !arrived[1] && !arrived[2] && !arrived[3] && arrived[4]);
  REQUIRE(faccessat(folder, "000000000000000004.frame.aside", F_OK, 0) == 0);
  REQUIRE(spool_count(&frames).samples_dropped == SAMPLES);
}

static void a_message_of_another_shape_confirms_nothing(void) {
  uint8_t message[2U + DIGEST_BYTES] = {2U};
  (void)begin("shapes", 10U);
  add(0U);
  memcpy(&message[1], window_next(&sending, time_s)->digest, DIGEST_BYTES);
  REQUIRE(!window_confirm(&sending, message, 1U + DIGEST_BYTES, time_s));
  message[0] = 1U;
  REQUIRE(!window_confirm(&sending, message, sizeof(message), time_s));
  REQUIRE(window_confirm(&sending, message, 1U + DIGEST_BYTES, time_s));
}

static void a_frame_that_is_still_in_the_link_is_not_sent_again(void) {
  (void)begin("slow", 10U);
  add(0U);
  REQUIRE(window_next(&sending, time_s) != NULL);
  REQUIRE(window_next(&sending, time_s + 50.0) == NULL);
  window_acknowledge(&sending);
  REQUIRE(window_next(&sending, time_s + 54.0) == NULL);
  REQUIRE(window_next(&sending, time_s + 55.0) != NULL);
}

/* The SHA-256 of "abc" begins BA 78 16 BF 8F 01 CF EA. */
static void version_one_is_read(void) {
  static const char file[] =
      "FGSP\1\0\0\0\7\0\0\0\xBA\x78\x16\xBF\x8F\x01\xCF\xEA"
      "abc";
  const int folder = begin("stored", 10U);
  REQUIRE(write_file(folder, "000000000000000041.frame", file, sizeof(file) - 1U));
  REQUIRE(write_file(folder, "000000000000000040.frame", file, sizeof(file) - 1U));
  REQUIRE(write_file(folder, "dropped", "1 41 2000\n", 10U));
  restart(folder, 10U);
  const spooled_frame *frame = window_next(&sending, time_s);
  REQUIRE(frame != NULL && frame->number == 41U && frame->samples == 7U && frame->size == 3U);
  REQUIRE(spool_count(&frames).samples_dropped == 2000U);
}

int main(void) {
  a_frame_that_is_still_in_the_link_is_not_sent_again();
  version_one_is_read();
  every_frame_arrives_through_losses_and_restarts();
  a_full_spool_drops_the_oldest_and_remembers_how_many();
  a_damaged_file_is_dropped_and_holds_nothing_up();
  a_message_of_another_shape_confirms_nothing();
  puts("all rules hold");
  return 0;
}
