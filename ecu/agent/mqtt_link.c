#include "mqtt_link.h"

#include <math.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#include "fleetgov_update.h"
#include "releases.h"
#include "system.h"
#include "window.h"

#define RELEASE_TOPIC "fleetgov/v1/release"
#define KEEP_ALIVE_S 30
#define TICK_MS 20
#define FIRST_BACKOFF_S 2.0
#define LONGEST_BACKOFF_S 60.0

typedef struct {
  const agent_options *options;
  spool *frames;
  char telemetry_topic[300];
  char confirmed_topic[300];
  window sending;
  double backoff_s;
  /* Of the present connection. */
  bool subscribed;
  bool warned;
  char failure[200];
} link_state;

static link_state the_link;
static atomic_bool stopping;
static atomic_bool stopped;

static void fail(link_state *link, const char *why) {
  if (link->failure[0] == '\0') {
    snprintf(link->failure, sizeof(link->failure), "%s", why);
  }
}

static void warn_once(link_state *link, const char *what, const char *why) {
  if (!link->warned) {
    say("%s: %s", what, why);
  }
  link->warned = true;
}

/* Only the library's log says what is wrong with a certificate. */
static void on_log(struct mosquitto *client, void *link, int level, const char *text) {
  (void)client;
  if (level == MOSQ_LOG_ERR) {
    fail(link, text);
  }
}

static void on_connect(struct mosquitto *client, void *context, int reason) {
  link_state *link = context;
  char *topics[] = {link->confirmed_topic, RELEASE_TOPIC};
  if (reason != MQTT_RC_SUCCESS) {
    fail(link, mosquitto_reason_string(reason));
  } else if (mosquitto_subscribe_multiple(client, NULL, 2, topics, 1, 0, NULL) !=
             MOSQ_ERR_SUCCESS) {
    fail(link, "cannot subscribe");
  }
}

static void on_subscribe(struct mosquitto *client, void *context, int id, int count,
                         const int granted[]) {
  link_state *link = context;
  (void)client;
  (void)id;
  if (count != 2 || granted[0] >= MQTT_RC_UNSPECIFIED || granted[1] >= MQTT_RC_UNSPECIFIED) {
    fail(link, "the broker refuses a subscription; check its ACL");
  } else {
    link->subscribed = true;
    say("connected, with %llu frames to send",
        (unsigned long long)spool_count(link->frames).frames_waiting);
  }
}

/* The broker's acknowledgement frees nothing, since it may yet forget the frame. */
static void on_publish(struct mosquitto *client, void *context, int id, int reason,
                       const mosquitto_property *properties) {
  link_state *link = context;
  (void)client;
  (void)id;
  (void)properties;
  window_acknowledge(&link->sending);
  if (reason >= MQTT_RC_UNSPECIFIED) {
    warn_once(link, "the broker refuses the telemetry", mosquitto_reason_string(reason));
  }
}

static void on_message(struct mosquitto *client, void *context,
                       const struct mosquitto_message *message) {
  link_state *link = context;
  const size_t size = (size_t)message->payloadlen;
  (void)client;
  if (size == 0U) {
    return;
  }
  if (strcmp(message->topic, RELEASE_TOPIC) == 0) {
    releases_offer(message->payload, size);
  } else if (window_confirm(&link->sending, message->payload, size, now_s())) {
    if (link->warned) {
      say("frames are confirmed again");
    }
    link->warned = false;
    link->backoff_s = FIRST_BACKOFF_S;
  }
}

static int connect_to_broker(struct mosquitto *client, const agent_options *options) {
  mosquitto_property *properties = NULL;
  int status = mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
  if (status == MOSQ_ERR_SUCCESS) {
    status = mosquitto_username_pw_set(client, options->vehicle_id,
                                       (options->password[0] == '\0') ? NULL : options->password);
  }
  if (status == MOSQ_ERR_SUCCESS && options->tls) {
    /* The library wants an authority or a folder of them, even beside the system's own. */
    const bool system_trust = options->ca_file == NULL;
    (void)mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, system_trust);
    status = mosquitto_tls_set(client, options->ca_file, system_trust ? "/etc/ssl/certs" : NULL,
                               options->cert_file, options->key_file, NULL);
  }
  if (status == MOSQ_ERR_SUCCESS) {
    status = mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
                                          FLEETGOV_MAX_PACKAGE_BYTES + 1024U);
  }
  if (status == MOSQ_ERR_SUCCESS) {
    status = mosquitto_connect_bind_v5(client, options->host, options->port, KEEP_ALIVE_S, NULL,
                                       properties);
  }
  mosquitto_property_free_all(&properties);
  return status;
}

static int send_due_frames(struct mosquitto *client, link_state *link) {
  int status = MOSQ_ERR_SUCCESS;
  for (const spooled_frame *frame;
       status == MOSQ_ERR_SUCCESS && (frame = window_next(&link->sending, now_s())) != NULL;) {
    status = mosquitto_publish(client, NULL, link->telemetry_topic, (int)frame->size, frame->bytes,
                               1, false);
  }
  if (window_is_stalled(&link->sending)) {
    warn_once(link, "no frame is confirmed", "is a gateway running?");
  }
  return status;
}

/* Each connection has a new client, or the library would send old frames again by itself. */
static void run_connection(link_state *link) {
  link->subscribed = false;
  link->warned = false;
  link->failure[0] = '\0';
  window_start(&link->sending, link->frames);
  struct mosquitto *client = mosquitto_new(link->options->vehicle_id, true, link);
  if (client == NULL) {
    fail(link, "out of memory");
    return;
  }
  mosquitto_log_callback_set(client, on_log);
  mosquitto_connect_callback_set(client, on_connect);
  mosquitto_subscribe_callback_set(client, on_subscribe);
  mosquitto_publish_v5_callback_set(client, on_publish);
  mosquitto_message_callback_set(client, on_message);
  int status = connect_to_broker(client, link->options);
  const double deadline_s = now_s() + KEEP_ALIVE_S;
  while (status == MOSQ_ERR_SUCCESS && link->failure[0] == '\0' && !stopping) {
    if (link->subscribed) {
      status = send_due_frames(client, link);
    } else if (now_s() > deadline_s) {
      fail(link, "no answer");
    }
    if (status == MOSQ_ERR_SUCCESS) {
      status = mosquitto_loop(client, TICK_MS, 1);
    }
  }
  fail(link, (status == MOSQ_ERR_KEEPALIVE) ? "no answer" : mosquitto_strerror(status));
  (void)mosquitto_disconnect(client);
  mosquitto_destroy(client);
}

static void *stay_connected(void *context) {
  link_state *link = context;
  char last_failure[sizeof(link->failure)] = "";
  while (!stopping) {
    run_connection(link);
    if (!stopping && (link->subscribed || strcmp(last_failure, link->failure) != 0)) {
      say("%s the broker: %s", link->subscribed ? "lost" : "cannot reach", link->failure);
      memcpy(last_failure, link->failure, sizeof(last_failure));
    }
    /* Random, so that a fleet which has lost its broker does not come back all at once. */
    const double resume_s = now_s() + random_between(link->backoff_s / 2.0, link->backoff_s);
    link->backoff_s = fmin(2.0 * link->backoff_s, LONGEST_BACKOFF_S);
    while (!stopping && now_s() < resume_s) {
      pause_s(0.05);
    }
  }
  stopped = true;
  return NULL;
}

bool link_start(const agent_options *options, spool *frames) {
  link_state *link = &the_link;
  pthread_t thread;
  link->options = options;
  link->frames = frames;
  link->backoff_s = FIRST_BACKOFF_S;
  snprintf(link->telemetry_topic, sizeof(link->telemetry_topic), "fleetgov/v1/%s/telemetry",
           options->vehicle_id);
  snprintf(link->confirmed_topic, sizeof(link->confirmed_topic), "fleetgov/v1/%s/confirmed",
           options->vehicle_id);
  return mosquitto_lib_init() == MOSQ_ERR_SUCCESS &&
         pthread_create(&thread, NULL, stay_connected, link) == 0 && pthread_detach(thread) == 0;
}

void link_stop(void) {
  const double deadline_s = now_s() + 1.0;
  stopping = true;
  while (!stopped && now_s() < deadline_s) {
    pause_s(0.01);
  }
}
