/* Takes samples from the control loop, and packs them into the spool on a thread of its own. */
#ifndef AGENT_RECORDER_H
#define AGENT_RECORDER_H

#include "fleetgov.h"
#include "options.h"
#include "spool.h"

/* Begins a drive under a name that was never used. Returns false if it cannot start. */
bool recorder_start(const agent_options *options, spool *frames);

/* It never waits. If the disk is a minute behind, the sample counts as dropped. */
void recorder_add(const fleetgov_sample *sample);

/* Returns once every sample is in the spool. */
void recorder_stop(void);

#endif
