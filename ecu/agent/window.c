#include "window.h"

#include <math.h>
#include <string.h>

#define FIRST_TIMEOUT_S 5.0
#define LONGEST_TIMEOUT_S 30.0
#define CONFIRMATION_VERSION 1U

/* The frames are read again, since the spool may have dropped some meanwhile. */
static void go_back(window *sending) {
  sending->loaded_count = 0U;
  sending->sent_count = 0U;
  sending->last_loaded = 0U;
  sending->probing = true;
}

void window_start(window *sending, spool *frames) {
  sending->frames = frames;
  sending->messages_sent = 0U;
  sending->messages_acknowledged = 0U;
  sending->timeout_s = FIRST_TIMEOUT_S;
  go_back(sending);
}

const spooled_frame *window_next(window *sending, double time_s) {
  if (sending->sent_count > 0U && sending->sent_as[0] > sending->messages_acknowledged) {
    /* On a slow link, copies would queue behind it and make the next frames late in turn. */
    sending->deadline_s = time_s + sending->timeout_s;
  } else if (sending->sent_count > 0U && time_s >= sending->deadline_s) {
    go_back(sending);
    sending->timeout_s = fmin(2.0 * sending->timeout_s, LONGEST_TIMEOUT_S);
  }
  /* All are loaded, since a confirmation may be of what an earlier connection has sent. */
  while (sending->loaded_count < WINDOW_FRAMES &&
         spool_read_after(sending->frames, sending->last_loaded,
                          &sending->loaded[sending->loaded_count])) {
    sending->last_loaded = sending->loaded[sending->loaded_count++].number;
  }
  if (sending->sent_count == sending->loaded_count ||
      (sending->probing && sending->sent_count > 0U)) {
    return NULL;
  }
  if (sending->sent_count == 0U) {
    sending->deadline_s = time_s + sending->timeout_s;
  }
  sending->sent_as[sending->sent_count] = ++sending->messages_sent;
  return &sending->loaded[sending->sent_count++];
}

void window_acknowledge(window *sending) {
  sending->messages_acknowledged++;
}

static bool names(const uint8_t message[], size_t size, const spooled_frame *frame) {
  for (size_t at = 1U; at < size; at += DIGEST_BYTES) {
    if (memcmp(&message[at], frame->digest, DIGEST_BYTES) == 0) {
      return true;
    }
  }
  return false;
}

bool window_confirm(window *sending, const uint8_t message[], size_t size, double time_s) {
  if (size % DIGEST_BYTES != 1U || message[0] != CONFIRMATION_VERSION) {
    return false;
  }
  const size_t loaded_before = sending->loaded_count;
  const size_t sent_before = sending->sent_count;
  size_t kept = 0U;
  for (size_t i = 0U; i < loaded_before; i++) {
    if (!names(message, size, &sending->loaded[i])) {
      sending->sent_as[kept] = sending->sent_as[i];
      memmove(&sending->loaded[kept++], &sending->loaded[i], sizeof(spooled_frame));
      continue;
    }
    spool_confirm(sending->frames, &sending->loaded[i]);
    sending->sent_count -= (i < sent_before) ? 1U : 0U;
    sending->probing = false;
    sending->timeout_s = FIRST_TIMEOUT_S;
    /* Progress behind a lost frame must not put its resending off. */
    sending->deadline_s = (i == 0U) ? time_s + FIRST_TIMEOUT_S : sending->deadline_s;
  }
  sending->loaded_count = kept;
  return kept < loaded_before;
}

bool window_is_stalled(const window *sending) {
  return sending->timeout_s >= 4.0 * FIRST_TIMEOUT_S;
}
