package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.UnservedDemand;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What vehicles and services ask of an operator. */
public final class Troubles {
  private static final int VEHICLES_NAMED = 3;

  /** A live fleet always has a few frames waiting. */
  private static final long FAR_BEHIND_FRAMES = 2_000;

  private static final Duration IDLE = Duration.ofSeconds(30);

  private Troubles() {}

  /** {@code vehicles} has at least those that broke a limit or showed a fault. */
  static List<Finding> ofFleet(Counts counts, Map<String, Counts> vehicles, PlantSpec plant) {
    List<Finding> tasks = new ArrayList<>();
    if (counts.violations() > 0) {
      List<String> ids = worstFirst(vehicles, Counts::violations);
      tasks.add(
          Finding.of(
              Tone.ACT,
              "Find out why %s broke a limit.%s",
              ids.isEmpty() ? "a vehicle" : name(ids, Text::quote),
              counts.ungoverned() == 0
                  ? ""
                  : " Where fleetgov does not govern a vehicle, 'fleetgov compare' shows what it would have done."));
    }
    List<String> faulty =
        worstFirst(
            vehicles,
            each ->
                each.faults().values().stream()
                    .mapToLong(count -> Math.max(count.records(), count.samples()))
                    .sum());
    if (!faulty.isEmpty()) {
      tasks.add(
          Finding.of(
              Tone.ACT,
              "Check %s with faulty telemetry: %s.",
              Wording.count(faulty.size(), "vehicle"),
              name(
                  faulty,
                  id ->
                      Text.quote(id)
                          + " ("
                          + faultsOf(Objects.requireNonNull(vehicles.get(id)))
                          + ")")));
    }
    if (counts.letters() > 0) {
      tasks.add(
          Finding.of(
              Tone.ACT,
              "Run 'fleetgov dead-letters list' to see why %s could not be used.",
              Wording.count(counts.letters(), "telemetry record")));
    }
    UnservedDemand unserved = counts.unserved();
    if (unserved.samples() > 0) {
      tasks.add(
          Finding.of(
              Tone.WATCH,
              "In %s the demand was outside the window of %s to %s %s, by up to %s, and was served only up to its edge.",
              Wording.count(unserved.samples(), "sample"),
              Text.plain(plant.window().min()),
              Text.plain(plant.window().max()),
              plant.commandUnit(),
              Wording.command(plant, Math.abs(unserved.worstA()))));
    }
    return tasks;
  }

  static List<Finding> ofGovernors(long framesWaiting, int threads) {
    String waiting = Wording.count(framesWaiting, "frame");
    if (threads == 0 && framesWaiting > 0) {
      return List.of(
          Finding.of(
              Tone.ACT,
              "Start 'fleetgov govern': no governor is running, with %s waiting.",
              waiting));
    }
    return framesWaiting > FAR_BEHIND_FRAMES
        ? List.of(
            Finding.of(
                Tone.WATCH,
                "The governors are %s behind. If that grows, add threads or governors.",
                waiting))
        : List.of();
  }

  /** Records on fleetgov's own topics that the figures lack. */
  public static List<Finding> ofLostRecords(long unreadable, long expired) {
    List<Finding> tasks = new ArrayList<>();
    if (unreadable > 0) {
      tasks.add(
          Finding.of(
              Tone.ACT,
              "The figures leave out %s, damaged or of another plant. Check that every service has the same --parameters.",
              Wording.count(unreadable, "record")));
    }
    if (expired > 0) {
      tasks.add(
          Finding.of(
              Tone.WATCH,
              "The figures leave out %s that Kafka deleted while they were read.",
              Wording.count(expired, "record")));
    }
    return tasks;
  }

  /** A refusal stays on the topic for good, so it is urgent only while it holds a governor back. */
  public static List<Finding> ofRefusals(
      long refused, long release, FleetSummary.Governor governor) {
    if (governor.recordsRefused() > 0 && governor.release() < release) {
      return List.of(
          Finding.of(
              Tone.ACT,
              "Check the governors' --public-key: the latest decision was made under release %d and not %d, with %s refused.",
              governor.release(),
              release,
              Wording.count(governor.recordsRefused(), "model record")));
    }
    return ofRefusals(refused);
  }

  public static List<Finding> ofRefusals(long refused) {
    return refused == 0
        ? List.of()
        : List.of(
            Finding.of(
                Tone.WATCH,
                "The models topic holds %s that could not be trusted. 'fleetgov models list --details' says why.",
                Wording.count(refused, "record")));
  }

  public static List<Finding> ofMisfits(List<String> vehicleIds) {
    return vehicleIds.isEmpty()
        ? List.of()
        : List.of(
            Finding.of(
                Tone.WATCH,
                "The plant's model fits %s worse than the other vehicles, which can mean wear or a biased sensor.",
                name(vehicleIds, Text::quote)));
  }

  /** The figures end where the decisions do, which may be long ago. */
  public static List<Finding> ofSilence(@Nullable Instant lastDecided, Instant now) {
    if (lastDecided == null) {
      return List.of(
          new Finding(
              Tone.WATCH,
              "If vehicles should be sending, check that they reach Kafka and that 'fleetgov govern' runs."));
    }
    Duration silence = Duration.between(lastDecided, now);
    return silence.compareTo(IDLE) <= 0
        ? List.of()
        : List.of(
            Finding.of(
                Tone.WATCH,
                "Nothing has been decided for %s, so these answers are that old.",
                Wording.duration(silence)));
  }

  private static List<String> worstFirst(
      Map<String, Counts> vehicles, ToLongFunction<Counts> badness) {
    return vehicles.entrySet().stream()
        .filter(each -> badness.applyAsLong(each.getValue()) > 0)
        .sorted(
            Comparator.<Map.Entry<String, Counts>>comparingLong(
                    each -> -badness.applyAsLong(each.getValue()))
                .thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static String faultsOf(Counts vehicle) {
    return vehicle.faults().keySet().stream()
        .map(fault -> fault.word().replace('_', ' '))
        .collect(Collectors.joining(", "));
  }

  private static String name(List<String> ids, UnaryOperator<String> describe) {
    List<String> named = new ArrayList<>(ids.stream().limit(VEHICLES_NAMED).map(describe).toList());
    if (ids.size() > VEHICLES_NAMED) {
      named.add(Wording.count(ids.size() - VEHICLES_NAMED) + " more");
    }
    return Wording.list(named);
  }
}
