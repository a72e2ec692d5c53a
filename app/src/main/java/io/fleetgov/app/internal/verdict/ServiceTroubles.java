package io.fleetgov.app.internal.verdict;

import io.fleetgov.avro.Release;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the services ask of an operator. */
final class ServiceTroubles {
  /** How long a release may take to reach a governor, or a vehicle that is connected. */
  static final Duration RELEASE_GRACE = Duration.ofMinutes(2);

  /** A live fleet always has some frames waiting. Ten are five seconds of a vehicle's. */
  private static final long USUAL_FRAMES = 2_000;

  private static final long USUAL_FRAMES_A_VEHICLE = 10;
  private static final Duration IDLE = Duration.ofSeconds(30);

  /** Longer than a rebalance or a restart takes. */
  private static final Duration STALLED = Duration.ofMinutes(3);

  private ServiceTroubles() {}

  static List<Finding> ofGovernors(
      long framesWaiting, int threads, Observed observed, Instant now) {
    String waiting = Wording.count(framesWaiting, "frame");
    Observed.Latest latest = observed.latest();
    if (framesWaiting == 0) {
      return List.of();
    } else if (threads == 0) {
      return List.of(
          Finding.of(
              Tone.ACT,
              "Start 'fleetgov govern': no governor is running, with %s waiting.",
              waiting));
    } else if (latest != null && latest.time().plus(STALLED).isBefore(now)) {
      return List.of(
          Finding.of(
              Tone.ACT,
              "Read the governors' logs: they decide nothing, with %s waiting.",
              waiting));
    }
    return framesWaiting
            > Math.max(USUAL_FRAMES, USUAL_FRAMES_A_VEHICLE * observed.sightings().size())
        ? List.of(
            Finding.of(
                Tone.WATCH,
                "The governors are %s behind. If that grows, add threads or governors.",
                waiting))
        : List.of();
  }

  /** A refusal stays on the topic for good, so it is urgent only while it holds a governor back. */
  static List<Finding> ofRefusals(
      long refused, Release standing, Observed.@Nullable Latest latest) {
    if (latest != null
        && latest.governor().recordsRefused() > 0
        && latest.governor().release() < standing.getNumber()
        && latest.time().isAfter(standing.getCreated().plus(RELEASE_GRACE))) {
      return List.of(
          Finding.of(
              Tone.ACT,
              "Check the governors' --public-key: one has refused records, and still decides under release %d and not %d.",
              latest.governor().release(),
              standing.getNumber()));
    }
    return refused == 0
        ? List.of()
        : List.of(
            Finding.of(
                Tone.WATCH,
                "The models topic holds %s that could not be trusted, as is usual after a change of keys. 'fleetgov models list --details' says why.",
                Wording.count(refused, "record")));
  }

  /** The figures end where the decisions do, which may be long ago. */
  static List<Finding> ofSilence(Observed.@Nullable Latest latest, Instant now) {
    if (latest == null) {
      return List.of(
          new Finding(
              Tone.WATCH,
              "If vehicles should be sending, check that they reach Kafka and that 'fleetgov govern' runs."));
    }
    Duration silence = Duration.between(latest.time(), now);
    return silence.compareTo(IDLE) <= 0
        ? List.of()
        : List.of(
            Finding.of(
                Tone.WATCH,
                "Nothing has been decided for %s, so these answers are that old.",
                Wording.duration(silence)));
  }
}
