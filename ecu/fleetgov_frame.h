/*
 * Packs samples into telemetry frames. After each fleetgov_decide, copy governor.last.sample into
 * an array or a queue of your own, and pack it in any task. A frame is the value of a record on
 * fleetgov.telemetry, whose key is the vehicle's id.
 */
#ifndef FLEETGOV_FRAME_H
#define FLEETGOV_FRAME_H

#include "fleetgov.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A buffer of this size holds a frame of so many samples, whatever the ids. */
#define FLEETGOV_FRAME_BYTES(samples) (700U + (64U * (samples)))

/* Datasets are split by trip, so a drive is cut into trips of a minute at 100 Hz. */
#define FLEETGOV_TRIP_SAMPLES 6000U

/* The time from one fleetgov_init to the next. */
typedef struct {
  const char *vehicle_id; /* 1 to 256 bytes of UTF-8 */
  const char *drive_id;   /* 1 to 200 bytes, never used before: a count of starts will do. */
  int64_t start_ms;       /* Since 1970. It only puts the vehicle's trips in order. */
} fleetgov_drive_info;

/*
 * Packs the leading samples that can share a frame and fit the buffer, and returns the frame's
 * size. `packed` is how many those are; call it again for the rest. A new release, a new trip and a
 * gap in the samples' numbers each end a frame. It returns 0 if no sample fits, or an id is empty
 * or long.
 */
size_t fleetgov_pack_frame(const fleetgov_drive_info *drive, const fleetgov_sample samples[],
                           size_t count, uint8_t buffer[], size_t capacity, size_t *packed);

#ifdef __cplusplus
}
#endif

#endif
