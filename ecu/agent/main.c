/*
 * An example of a telematics unit. The loop in drive() stands in for the vehicle: replace it with
 * yours. It waits for neither the disk nor the network, which each have a thread.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sodium.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "fleetgov.h"
#include "mqtt_link.h"
#include "options.h"
#include "recorder.h"
#include "releases.h"
#include "simulated_cell.h"
#include "spool.h"
#include "system.h"

static fleetgov_governor governor;
static atomic_bool switched_off;

static void switch_off(int signal_number) {
  (void)signal_number;
  switched_off = true;
}

/* Every few seconds the driver wants another current, at once or along a ramp. */
static fleetgov_real demand_at(double time_s) {
  static double from = 0.3, to = 0.3, start_s = 0.0, ramp_s = 0.0, end_s = 1.0;
  if (time_s >= end_s) {
    from = to;
    to = random_between(0.05, 0.95);
    start_s = time_s;
    end_s = time_s + random_between(2.0, 6.0);
    ramp_s = (random_between(0.0, 1.0) < 0.5) ? 0.0 : random_between(0.5, end_s - start_s);
  }
  const double done = (time_s - start_s < ramp_s) ? (time_s - start_s) / ramp_s : 1.0;
  return cell_current_at((fleetgov_real)(from + (done * (to - from))));
}

/* Returns the steps that broke a limit. */
static unsigned long long drive(const agent_options *options) {
  const double step_s = (double)cell_step_s();
  const double start_s = now_s();
  unsigned long long violations = 0U;
  simulated_cell cell;
  fleetgov_real command_a = demand_at(0.0);
  cell_start(&cell, command_a);
  for (double step = 0.0; !switched_off && (step + 0.5) * step_s < options->duration_s; step++) {
    fleetgov_real readings[FLEETGOV_MAX_SENSORS];
    pause_s(start_s + (step * step_s / options->speed) - now_s());
    releases_take(&governor);
    cell_read(&cell, readings);
    command_a = fleetgov_decide(&governor, readings, command_a, demand_at(step * step_s));
    recorder_add(&governor.last.sample);
    violations += cell_apply(&cell, command_a) ? 0U : 1U;
  }
  return violations;
}

static int refuse_folder(const char *folder) {
  fprintf(stderr, "agent: %s: %s\n", folder,
          (errno == EWOULDBLOCK) ? "another agent is using it" : strerror(errno));
  return 2;
}

int main(int argc, char *argv[]) {
  static agent_options options;
  static spool frames;
  const struct sigaction on_signal = {.sa_handler = switch_off, .sa_flags = SA_RESTART};
  read_options(argc, argv, &options);
  sigaction(SIGINT, &on_signal, NULL);
  sigaction(SIGTERM, &on_signal, NULL);
  signal(SIGPIPE, SIG_IGN);

  const int folder = open_folder(AT_FDCWD, options.folder);
  if (folder < 0 || flock(folder, LOCK_EX | LOCK_NB) != 0) {
    return refuse_folder(options.folder);
  }
  const int spool_folder = open_folder(folder, "spool");
  if (spool_folder < 0 || !spool_open(&frames, spool_folder, (uint64_t)(1e6 * options.spool_mb))) {
    return refuse_folder(options.folder);
  }
  const bool has_sodium = sodium_init() >= 0;
  fleetgov_init(&governor);
  releases_open(folder, options.vehicle_id);
  releases_take(&governor);
  if (!has_sodium || !recorder_start(&options, &frames) || !link_start(&options, &frames)) {
    fputs("agent: cannot start its libraries or its threads\n", stderr);
    return 1;
  }

  const unsigned long long violations = drive(&options);
  recorder_stop();
  while (!switched_off && spool_count(&frames).frames_waiting > 0U) {
    pause_s(0.05);
  }
  link_stop();

  const spool_counts counts = spool_count(&frames);
  printf("samples_spooled %llu\nsamples_confirmed %llu\nframes_waiting %llu\n",
         (unsigned long long)counts.samples_spooled, (unsigned long long)counts.samples_confirmed,
         (unsigned long long)counts.frames_waiting);
  printf("samples_dropped %llu\nviolations %llu\nrelease %lld\nmodel %lld\n",
         (unsigned long long)counts.samples_dropped, violations, (long long)governor.model.release,
         (long long)governor.model.version);
  /* The link's thread may still be inside a library, which exit() would take down under it. */
  _exit((fflush(stdout) == 0) ? 0 : 1);
}
