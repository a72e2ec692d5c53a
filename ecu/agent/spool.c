/*
 * A file NUMBER.frame has "FGSP", its version and its samples as u32, the frame's digest, and the
 * frame. The file "dropped" has its version, the lowest number that is not dropped, and the count.
 */
#include "spool.h"

#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "fleetgov_bytes.h"
#include "system.h"

#define MAGIC 0x50534746U /* "FGSP" */
#define VERSION 1U
#define DIGEST_AT 12U
#define NUMBER_DIGITS 18U
#define DROPPED "dropped"

typedef struct {
  char text[32];
} file_name;

typedef enum { SOUND, DAMAGED, MISSING, NOT_NOW, NOT_OURS } file_state;

static file_name name_of(uint64_t number) {
  file_name name;
  snprintf(name.text, sizeof(name.text), "%018" PRIu64 ".frame", number);
  return name;
}

static void find_digest(const uint8_t bytes[], size_t size, uint8_t digest[]) {
  uint8_t whole[crypto_hash_sha256_BYTES];
  crypto_hash_sha256(whole, bytes, size);
  memcpy(digest, whole, DIGEST_BYTES);
}

/* Of a damaged file it still gives the samples, if they can be told. */
static file_state load(const spool *frames, uint64_t number, spooled_frame *frame) {
  uint8_t file[SPOOL_FILE_BYTES];
  const file_name name = name_of(number);
  const ssize_t size = read_file(frames->folder, name.text, file, sizeof(file));
  frame->number = number;
  frame->samples = 0U;
  if (size < 0 && errno != EIO) {
    const bool passes = errno == EMFILE || errno == ENFILE || errno == ENOMEM || errno == EINTR;
    return (errno == ENOENT) ? MISSING : (passes ? NOT_NOW : NOT_OURS);
  }
  fleetgov_reader header = {file, SPOOL_HEADER_BYTES, false};
  if (size < (ssize_t)SPOOL_HEADER_BYTES || fleetgov_read(&header, 4U) != MAGIC) {
    return DAMAGED;
  }
  if (fleetgov_read(&header, 4U) > VERSION) {
    return NOT_OURS;
  }
  const uint64_t samples = fleetgov_read(&header, 4U);
  frame->samples = (samples <= 1000U) ? (uint32_t)samples : 0U;
  frame->size = (size_t)size - SPOOL_HEADER_BYTES;
  memcpy(frame->bytes, &file[SPOOL_HEADER_BYTES], frame->size);
  find_digest(frame->bytes, frame->size, frame->digest);
  return (memcmp(frame->digest, &file[DIGEST_AT], DIGEST_BYTES) == 0) ? SOUND : DAMAGED;
}

static void count_gone(spool *frames) {
  frames->counts.frames_waiting -= (frames->counts.frames_waiting > 0U) ? 1U : 0U;
}

static void erase(spool *frames, uint64_t number) {
  const file_name name = name_of(number);
  if (unlinkat(frames->folder, name.text, 0) == 0 || errno != ENOENT) {
    count_gone(frames);
  }
}

/* Someone may yet send it, so it is not deleted. It must not hold the other frames up. */
static void set_aside(spool *frames, uint64_t number) {
  const file_name name = name_of(number);
  char aside[sizeof(name.text) + 8U];
  snprintf(aside, sizeof(aside), "%s.aside", name.text);
  if (renameat(frames->folder, name.text, frames->folder, aside) == 0) {
    say("%s is of a later version or may not be read, and is now %s", name.text, aside);
    count_gone(frames);
  }
}

/* On a disk that takes nothing, the count lasts only as long as the process. */
static void count_dropped(spool *frames, uint64_t samples) {
  char text[64];
  frames->counts.samples_dropped += samples;
  const int size = snprintf(text, sizeof(text), "%u %" PRIu64 " %" PRIu64 "\n", VERSION,
                            frames->first, frames->counts.samples_dropped);
  (void)write_file(frames->folder, DROPPED, text, (size_t)size);
}

/* The count is written first, so a crash in between neither loses it nor counts twice. */
static bool drop_oldest(spool *frames) {
  spooled_frame oldest;
  while (frames->first < frames->next) {
    if (load(frames, frames->first++, &oldest) != MISSING) {
      count_dropped(frames, oldest.samples);
      erase(frames, oldest.number);
      return true;
    }
  }
  frames->counts.frames_waiting = 0U;
  return false;
}

static uint64_t read_dropped(spool *frames) {
  char text[64] = {0};
  uint64_t first = 1U;
  if (read_file(frames->folder, DROPPED, text, sizeof(text) - 1U) >= 0 &&
      sscanf(text, "1 %17" SCNu64 " %19" SCNu64, &first, &frames->counts.samples_dropped) != 2) {
    say("the count of dropped samples cannot be read, and starts again");
    return 1U;
  }
  return (first > 0U) ? first : 1U;
}

bool spool_open(spool *frames, int folder, uint64_t max_bytes) {
  *frames = (spool){.folder = folder, .max_frames = max_bytes / SPOOL_FILE_BYTES};
  pthread_mutex_init(&frames->lock, NULL);
  const uint64_t kept_from = read_dropped(frames);
  DIR *listing = fdopendir(dup(folder));
  if (listing == NULL) {
    return false;
  }
  rewinddir(listing);
  frames->first = UINT64_MAX;
  frames->next = kept_from;
  for (const struct dirent *entry; (entry = readdir(listing)) != NULL;) {
    const char *name = entry->d_name;
    if (strspn(name, "0123456789") != NUMBER_DIGITS || name[0] != '0' ||
        strcmp(&name[NUMBER_DIGITS], ".frame") != 0) {
      continue;
    }
    const uint64_t number = strtoull(name, NULL, 10);
    if (number < kept_from) {
      (void)unlinkat(folder, name, 0);
      continue;
    }
    frames->counts.frames_waiting++;
    frames->first = (number < frames->first) ? number : frames->first;
    frames->next = (number >= frames->next) ? number + 1U : frames->next;
  }
  closedir(listing);
  frames->first = (frames->first < frames->next) ? frames->first : frames->next;
  return true;
}

static void warn_of_dropping(spool *frames, const char *why) {
  if (!frames->is_dropping) {
    say("samples are being dropped: %s", why);
  }
  frames->is_dropping = true;
}

bool spool_add(spool *frames, const uint8_t bytes[], size_t size, uint32_t samples) {
  uint8_t file[SPOOL_FILE_BYTES];
  fleetgov_put(&file[0], MAGIC, 4U);
  fleetgov_put(&file[4], VERSION, 4U);
  fleetgov_put(&file[8], samples, 4U);
  find_digest(bytes, size, &file[DIGEST_AT]);
  memcpy(&file[SPOOL_HEADER_BYTES], bytes, size);

  pthread_mutex_lock(&frames->lock);
  const uint64_t dropped_before = frames->counts.samples_dropped;
  const file_name name = name_of(frames->next);
  bool written = write_file(frames->folder, name.text, file, SPOOL_HEADER_BYTES + size);
  const int error = written ? 0 : errno;
  /* If dropping one made no room last time, the spool would be emptied in vain. */
  if (error == ENOSPC && !frames->last_write_failed && drop_oldest(frames)) {
    written = write_file(frames->folder, name.text, file, SPOOL_HEADER_BYTES + size);
  }
  frames->last_write_failed = !written;
  if (written) {
    frames->next++;
    frames->counts.frames_waiting++;
    frames->counts.samples_spooled += samples;
  } else {
    count_dropped(frames, samples);
  }
  while (frames->counts.frames_waiting > frames->max_frames && drop_oldest(frames)) {
  }
  if (frames->counts.samples_dropped != dropped_before) {
    warn_of_dropping(frames, (error == 0) ? "the spool is full" : strerror(error));
  } else if (frames->is_dropping) {
    say("the spool has room again; %" PRIu64 " samples have been dropped in all", dropped_before);
    frames->is_dropping = false;
  }
  pthread_mutex_unlock(&frames->lock);
  return written;
}

void spool_count_dropped(spool *frames, uint64_t samples) {
  pthread_mutex_lock(&frames->lock);
  count_dropped(frames, samples);
  warn_of_dropping(frames, "the disk is too slow");
  pthread_mutex_unlock(&frames->lock);
}

bool spool_read_after(spool *frames, uint64_t number, spooled_frame *frame) {
  file_state state = MISSING;
  pthread_mutex_lock(&frames->lock);
  for (uint64_t next = (number < frames->first) ? frames->first : number + 1U;
       next < frames->next && state != SOUND && state != NOT_NOW; next++) {
    state = load(frames, next, frame);
    if (state == DAMAGED) {
      say("frame %" PRIu64 " of the spool is damaged, and is dropped", next);
      erase(frames, next);
      count_dropped(frames, frame->samples);
    } else if (state == NOT_OURS) {
      set_aside(frames, next);
    }
    frames->first += (state == MISSING && next == frames->first) ? 1U : 0U;
  }
  pthread_mutex_unlock(&frames->lock);
  return state == SOUND;
}

void spool_confirm(spool *frames, const spooled_frame *frame) {
  pthread_mutex_lock(&frames->lock);
  erase(frames, frame->number);
  frames->first += (frame->number == frames->first) ? 1U : 0U;
  frames->counts.samples_confirmed += frame->samples;
  pthread_mutex_unlock(&frames->lock);
}

spool_counts spool_count(spool *frames) {
  pthread_mutex_lock(&frames->lock);
  const spool_counts counts = frames->counts;
  pthread_mutex_unlock(&frames->lock);
  return counts;
}
