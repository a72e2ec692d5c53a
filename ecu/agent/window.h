/*
 * Which frames of the spool to send when. Only the oldest few are on their way at a time. After a
 * new connection or a silence, the oldest goes alone until something is confirmed. So an outage
 * costs little data, and later frames do not overtake those that the broker has forgotten.
 */
#ifndef AGENT_WINDOW_H
#define AGENT_WINDOW_H

#include "spool.h"

#define WINDOW_FRAMES 32U

typedef struct {
  spool *frames;
  spooled_frame loaded[WINDOW_FRAMES]; /* Oldest first. */
  uint64_t sent_as[WINDOW_FRAMES];     /* Which message of this connection each was, from 1. */
  uint64_t messages_sent;
  uint64_t messages_acknowledged;
  size_t loaded_count;
  size_t sent_count;
  uint64_t last_loaded;
  bool probing;
  double timeout_s;
  double deadline_s;
} window;

/* For a new connection, on which nothing is on its way. */
void window_start(window *sending, spool *frames);

/* The next frame to send now, or NULL. It is valid until the next call. */
const spooled_frame *window_next(window *sending, double time_s);

/* The broker has answered one more message. Until then it is in the link, and cannot be lost. */
void window_acknowledge(window *sending);

/* Takes a message of the topic "confirmed". Returns whether it has confirmed anything. */
bool window_confirm(window *sending, const uint8_t message[], size_t size, double time_s);

/* Whether nothing has been confirmed for several time-outs. */
bool window_is_stalled(const window *sending);

#endif
