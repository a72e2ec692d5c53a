#include "recorder.h"

#include <sodium.h>
#include <stdatomic.h>
#include <time.h>

#include "fleetgov_frame.h"
#include "simulated_cell.h"
#include "system.h"

#define FRAME_SAMPLES 50U
/* A multiple of a frame, so that no frame lies across the ring's end. */
#define RING_SAMPLES (120U * FRAME_SAMPLES)

_Static_assert(FLEETGOV_FRAME_BYTES(FRAME_SAMPLES) <= SPOOL_FRAME_BYTES, "a frame fits its file");

/* The control loop alone moves `added`, and the recorder's thread alone moves `taken`. */
static fleetgov_sample ring[RING_SAMPLES];
static atomic_ullong added;
static atomic_ullong taken;
static atomic_ullong overflowed;
static atomic_bool stopping;

static pthread_t thread;
static char drive_id[17];
static fleetgov_drive_info drive;
static bool verbose;
static double speed;

/* A simulation that outruns the clock would otherwise start its trips in the future. */
static fleetgov_drive_info drive_as_of(uint64_t sample) {
  const uint64_t trip_first = sample - (sample % FLEETGOV_TRIP_SAMPLES);
  fleetgov_drive_info info = drive;
  info.start_ms -=
      (int64_t)(1e3 * (double)cell_step_s() * (double)trip_first * (1.0 - 1.0 / speed));
  return info;
}

static void store(spool *frames, const fleetgov_sample samples[], size_t count) {
  uint8_t frame[SPOOL_FRAME_BYTES];
  size_t packed = 1U;
  for (size_t done = 0U; done < count && packed > 0U; done += packed) {
    const fleetgov_drive_info info = drive_as_of(samples[done].number);
    const size_t size =
        fleetgov_pack_frame(&info, &samples[done], count - done, frame, sizeof(frame), &packed);
    if (size == 0U) {
      spool_count_dropped(frames, count - done);
    } else if (spool_add(frames, frame, size, (uint32_t)packed) && verbose) {
      say("spooled %zu samples of drive %s from %llu", packed, drive_id,
          (unsigned long long)samples[done].number);
    }
  }
}

static void *record(void *frames) {
  while (true) {
    const bool is_last = stopping;
    const unsigned long long waiting = added - taken;
    const unsigned long long lost = atomic_exchange(&overflowed, 0U);
    if (lost > 0U) {
      spool_count_dropped(frames, lost);
    }
    if (waiting >= FRAME_SAMPLES) {
      store(frames, &ring[taken % RING_SAMPLES], FRAME_SAMPLES);
      taken += FRAME_SAMPLES;
    } else if (is_last) {
      store(frames, &ring[taken % RING_SAMPLES], (size_t)waiting);
      return NULL;
    } else {
      pause_s(0.01);
    }
  }
}

bool recorder_start(const agent_options *options, spool *frames) {
  /* Random, since a count of starts can be lost with the disk, and a clock can be unset. */
  uint8_t name[(sizeof(drive_id) - 1U) / 2U];
  struct timespec now;
  randombytes_buf(name, sizeof(name));
  sodium_bin2hex(drive_id, sizeof(drive_id), name, sizeof(name));
  clock_gettime(CLOCK_REALTIME, &now);
  drive = (fleetgov_drive_info){options->vehicle_id, drive_id,
                                ((int64_t)now.tv_sec * 1000) + (now.tv_nsec / 1000000)};
  verbose = options->verbose;
  speed = options->speed;
  return pthread_create(&thread, NULL, record, frames) == 0;
}

void recorder_add(const fleetgov_sample *sample) {
  if (added - taken < RING_SAMPLES) {
    ring[added % RING_SAMPLES] = *sample;
    added++;
  } else {
    overflowed++;
  }
}

void recorder_stop(void) {
  stopping = true;
  pthread_join(thread, NULL);
}
