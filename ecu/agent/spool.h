/*
 * Frames on disk until they are confirmed, a file each, so that a loss of power can only cost the
 * one being written. Past its cap it drops the oldest, and counts their samples. Any thread may
 * call these functions.
 */
#ifndef AGENT_SPOOL_H
#define AGENT_SPOOL_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* With its header, a frame fits one block of the disk. */
#define SPOOL_FILE_BYTES 4096U
#define SPOOL_HEADER_BYTES 20U
#define SPOOL_FRAME_BYTES (SPOOL_FILE_BYTES - SPOOL_HEADER_BYTES)
/* The gateway confirms a frame by the start of its SHA-256. */
#define DIGEST_BYTES 8U

typedef struct {
  uint64_t number;
  uint32_t samples;
  uint8_t digest[DIGEST_BYTES];
  size_t size;
  uint8_t bytes[SPOOL_FRAME_BYTES];
} spooled_frame;

typedef struct {
  uint64_t frames_waiting;
  /* Since the spool was opened. */
  uint64_t samples_spooled;
  uint64_t samples_confirmed;
  /* Since its folder was made. One that was on its way when it was dropped may have arrived. */
  uint64_t samples_dropped;
} spool_counts;

typedef struct {
  pthread_mutex_t lock;
  int folder;
  uint64_t max_frames;
  uint64_t first; /* No frame has a lower number. */
  uint64_t next;
  bool is_dropping;
  bool last_write_failed;
  spool_counts counts;
} spool;

/* Takes over what the folder holds. Returns false, with errno, if it cannot be read. */
bool spool_open(spool *frames, int folder, uint64_t max_bytes);

/* Returns true once the frame would outlast a loss of power. Otherwise it counts as dropped. */
bool spool_add(spool *frames, const uint8_t bytes[], size_t size, uint32_t samples);

/* For samples that never reached the spool. */
void spool_count_dropped(spool *frames, uint64_t samples);

/* Reads the oldest frame whose number is above `number`, if there is one. */
bool spool_read_after(spool *frames, uint64_t number, spooled_frame *frame);

void spool_confirm(spool *frames, const spooled_frame *frame);

spool_counts spool_count(spool *frames);

#endif
