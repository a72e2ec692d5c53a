/* The agent's command line. */
#ifndef AGENT_OPTIONS_H
#define AGENT_OPTIONS_H

#include <stdbool.h>

typedef struct {
  char host[256];
  int port;
  bool tls;
  const char *vehicle_id;
  const char *folder;
  /* Each of these three may be NULL. */
  const char *ca_file;
  const char *cert_file;
  const char *key_file;
  char password[1024]; /* Empty for none. */
  double spool_mb;
  double speed;
  double duration_s;
  bool verbose;
} agent_options;

/* For a mistake, it says what is wrong and exits with 2. */
void read_options(int argc, char *argv[], agent_options *options);

#endif
