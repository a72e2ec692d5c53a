/* Checks release packages, keeps the last good one in a folder, and hands its model over. */
#ifndef AGENT_RELEASES_H
#define AGENT_RELEASES_H

#include "fleetgov.h"

/* Before the other two. The stored release, if there is one, then waits to be taken. */
void releases_open(int folder, const char *vehicle_id);

/* For the thread that has the link. */
void releases_offer(const uint8_t package[], size_t size);

/* For the control loop, between two samples. It never waits. */
void releases_take(fleetgov_governor *governor);

#endif
