#include "options.h"

#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <math.h>
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "system.h"

static const char USAGE[] =
    "Usage: agent --mqtt URI --vehicle ID --data-dir DIR [OPTION]...\n"
    "Governs a simulated fuel cell, sends its telemetry, and takes signed releases.\n"
    "  --mqtt URI                 tcp://HOST:PORT, or ssl://HOST:PORT for TLS\n"
    "  --vehicle ID               the vehicle's id, which is also its user on the broker\n"
    "  --data-dir DIR             keeps the unconfirmed frames and the last good release\n"
    "  --spool-mb MB              the most that those frames take up (default: 256)\n"
    "  --mqtt-ca FILE             the authority of the broker's certificate (default: the "
    "system's)\n"
    "  --mqtt-password-file FILE  a file that holds the password\n"
    "  --mqtt-cert FILE           a client certificate to log in with\n"
    "  --mqtt-key FILE            its private key (default: in the certificate's file)\n"
    "  --duration SECONDS         drive this long, and end once every frame is confirmed\n"
    "  --speed FACTOR             times real time (default: 1)\n"
    "  --verbose                  log each frame once it is on disk\n";

static _Noreturn void refuse(const char *subject, const char *why) {
  fprintf(stderr, "agent: %s: %s\nSee 'agent --help'.\n", subject, why);
  exit(2);
}

static double number_within(const char *flag, const char *text, double least, double most) {
  char *end;
  const double value = strtod(text, &end);
  if (end == text || *end != '\0' || !(value >= least && value <= most)) {
    char why[80];
    snprintf(why, sizeof(why), "it must be a number from %g to %g", least, most);
    refuse(flag, why);
  }
  return value;
}

/* What follows the scheme, or NULL if the address has another. */
static const char *after(const char *address, const char *scheme, const char *synonym) {
  const char *match = (strncmp(address, scheme, strlen(scheme)) == 0) ? scheme : synonym;
  return (strncmp(address, match, strlen(match)) == 0) ? &address[strlen(match)] : NULL;
}

static void read_address(const char *address, agent_options *options) {
  const char *secure = after(address, "ssl://", "mqtts://");
  const char *rest = (secure != NULL) ? secure : after(address, "tcp://", "mqtt://");
  int length = 0;
  if (rest != NULL && sscanf(rest, "[%255[^]]]%n", options->host, &length) != 1) {
    (void)sscanf(rest, "%255[^:/@]%n", options->host, &length);
  }
  if (length == 0 || strchr(address, '@') != NULL ||
      (rest[length] != ':' && rest[length] != '\0')) {
    refuse("--mqtt", "it must be tcp://HOST:PORT, or ssl://HOST:PORT for TLS");
  }
  options->tls = secure != NULL;
  options->port = options->tls ? 8883 : 1883;
  if (rest[length] == ':') {
    options->port = (int)number_within("the port of --mqtt", &rest[length + 1], 1, 65535);
  }
}

/* Editors add a byte-order mark, and either kind of line end. */
static void read_password(const char *file, agent_options *options) {
  char text[sizeof(options->password)] = {0};
  const ssize_t size = read_file(AT_FDCWD, file, text, sizeof(text) - 1U);
  if (size < 0) {
    refuse(file, strerror(errno));
  }
  const char *line = (strncmp(text, "\xEF\xBB\xBF", 3U) == 0) ? &text[3] : text;
  line += strspn(line, "\r\n");
  const size_t length = strcspn(line, "\r\n");
  const char *end = &line[length + strspn(&line[length], " \t\r\n")];
  if (length == 0U || end != &text[size] || (size_t)size == sizeof(text) - 1U) {
    refuse(file, "it must hold the password alone, on one line, in UTF-8");
  }
  if (strchr(" \t", line[0]) != NULL || strchr(" \t", line[length - 1U]) != NULL) {
    refuse(file, "the password begins or ends with a space; remove it");
  }
  snprintf(options->password, sizeof(options->password), "%.*s", (int)length, line);
}

static const char *readable(const char *file) {
  if (access(file, R_OK) != 0) {
    refuse(file, strerror(errno));
  }
  return file;
}

static void check(agent_options *options) {
  if (options->port == 0 || options->vehicle_id == NULL || options->folder == NULL) {
    refuse("--mqtt, --vehicle and --data-dir", "all three are needed");
  }
  const size_t length = strlen(options->vehicle_id);
  if (length == 0U || length > 256U || strpbrk(options->vehicle_id, "/+#") != NULL ||
      mosquitto_validate_utf8(options->vehicle_id, (int)length) != MOSQ_ERR_SUCCESS) {
    refuse("--vehicle",
           "it is part of a topic, so it needs 1 to 256 bytes of UTF-8, and no /, + or #");
  }
  if (!options->tls && (options->ca_file != NULL || options->cert_file != NULL)) {
    refuse("--mqtt", "certificates are for TLS, so it must begin with ssl://");
  }
  if (options->key_file == NULL) {
    options->key_file = options->cert_file;
  } else if (options->cert_file == NULL) {
    refuse("--mqtt-key", "it needs --mqtt-cert");
  }
}

void read_options(int argc, char *argv[], agent_options *options) {
  static const struct option flags[] = {{"mqtt", required_argument, NULL, 'm'},
                                        {"vehicle", required_argument, NULL, 'i'},
                                        {"data-dir", required_argument, NULL, 'd'},
                                        {"spool-mb", required_argument, NULL, 'b'},
                                        {"mqtt-ca", required_argument, NULL, 'a'},
                                        {"mqtt-password-file", required_argument, NULL, 'p'},
                                        {"mqtt-cert", required_argument, NULL, 'c'},
                                        {"mqtt-key", required_argument, NULL, 'k'},
                                        {"duration", required_argument, NULL, 't'},
                                        {"speed", required_argument, NULL, 's'},
                                        {"verbose", no_argument, NULL, 'v'},
                                        {"help", no_argument, NULL, 'h'},
                                        {NULL, 0, NULL, 0}};
  *options = (agent_options){.spool_mb = 256, .speed = 1, .duration_s = INFINITY};
  for (int flag; (flag = getopt_long(argc, argv, "h", flags, NULL)) != -1;) {
    switch (flag) {
      case 'm':
        read_address(optarg, options);
        break;
      case 'i':
        options->vehicle_id = optarg;
        break;
      case 'd':
        options->folder = optarg;
        break;
      case 'b':
        options->spool_mb = number_within("--spool-mb", optarg, 0.05, 100000);
        break;
      case 'a':
        options->ca_file = readable(optarg);
        break;
      case 'p':
        read_password(optarg, options);
        break;
      case 'c':
        options->cert_file = readable(optarg);
        break;
      case 'k':
        options->key_file = readable(optarg);
        break;
      case 't':
        options->duration_s = number_within("--duration", optarg, 0, 1e9);
        break;
      case 's':
        options->speed = number_within("--speed", optarg, 0.01, 100);
        break;
      case 'v':
        options->verbose = true;
        break;
      case 'h':
        fputs(USAGE, stdout);
        exit(0);
      default:
        fputs("See 'agent --help'.\n", stderr);
        exit(2);
    }
  }
  if (optind < argc) {
    refuse(argv[optind], "no flag takes this");
  }
  check(options);
}
