/* The connection to the MQTT broker: frames up, and confirmations and releases down. */
#ifndef AGENT_MQTT_LINK_H
#define AGENT_MQTT_LINK_H

#include "options.h"
#include "spool.h"

/* Connects on a thread of its own, and again after each break. Returns false if it cannot start. */
bool link_start(const agent_options *options, spool *frames);

/* Says goodbye to the broker if that is quick. The thread may still be waiting on the network. */
void link_stop(void);

#endif
