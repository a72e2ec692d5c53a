package io.fleetgov.app.internal.dashboard;

import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.DeadLetterBox;
import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.TopicSpan;
import io.fleetgov.kafka.internal.Worker;
import io.fleetgov.kafka.internal.release.ModelTopic;
import io.fleetgov.kafka.internal.summary.SummaryListener;
import io.fleetgov.kafka.internal.summary.SummaryReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Reads the topics into a {@link FleetState}, on a thread of its own. It makes none of them. */
final class Follower implements Service {
  private static final List<String> TOPICS =
      List.of(Topics.MODELS, Topics.DECISIONS, Topics.DEAD_LETTERS, Topics.SNAPSHOTS);

  /** How far it has come. */
  enum Phase {
    STARTING,
    NO_TOPICS,
    CATCHING_UP,
    LIVE
  }

  private final Cluster cluster;
  private final Plant plant;
  private final FleetState state;
  private final Map<String, TopicReader> readers = new HashMap<>();
  private final Map<String, List<Long>> endsAtStart = new HashMap<>();
  private final Worker worker;
  private @Nullable ModelTopic models;
  private @Nullable SummaryReader summaries;
  private List<Long> decisionsAtStart = List.of();
  private long highestReleaseSeen;
  private volatile Phase phase = Phase.STARTING;
  private volatile long lag;

  private final SummaryListener listener =
      new SummaryListener() {
        @Override
        public void take(FleetSummary summary) {
          add(summary);
        }

        @Override
        public void unreadable(
            ConsumerRecord<byte[], byte[]> record, UnreadableRecordException why) {
          state.addUnreadable(record.timestamp());
        }
      };

  Follower(Cluster cluster, Plant plant, FleetState state) {
    this.cluster = cluster;
    this.plant = plant;
    this.state = state;
    worker = Worker.startPatient("dashboard", this::step);
  }

  Phase phase() {
    return phase;
  }

  /** Records of decisions that it has yet to read. */
  long lag() {
    return lag;
  }

  /** Moves the span to the topics' newest stamp, which is the same for every dashboard. */
  static void alignSpan(Admin admin, FleetState state) {
    Stream.of(Topics.DECISIONS, Topics.DEAD_LETTERS)
        .flatMap(topic -> TopicSpan.of(admin, topic).stream())
        .forEach(span -> state.reach(span.last()));
  }

  private void step() {
    if (phase == Phase.STARTING || phase == Phase.NO_TOPICS) {
      open();
      return;
    }
    models().poll(Duration.ZERO);
    state.followRelease();
    SummaryReader sums = Objects.requireNonNull(summaries);
    sums.poll(listener);
    reader(Topics.DEAD_LETTERS)
        .readAvailable(counting(record -> state.addLetter(DeadLetterBox.entryOf(record))));
    reader(Topics.SNAPSHOTS)
        .readAvailable(counting(record -> state.addSnapshot(Wire.SNAPSHOT.decode(record.value()))));
    lag = sums.lag();
    if (phase == Phase.CATCHING_UP
        && TopicReader.covers(sums.positions(), decisionsAtStart)
        && endsAtStart.entrySet().stream()
            .allMatch(
                ends -> TopicReader.covers(reader(ends.getKey()).positions(), ends.getValue()))) {
      phase = Phase.LIVE;
    }
  }

  private void open() {
    try (Admin admin = cluster.newAdmin()) {
      // Asked by name, so that a topic which the ACLs hide is an error, and not waited for.
      TOPICS.forEach(topic -> AdminCalls.describe(admin, topic));
      alignSpan(admin, state);
    } catch (UnknownTopicOrPartitionException e) {
      phase = Phase.NO_TOPICS;
      Worker.pause(Duration.ofSeconds(2));
      return;
    }
    Stream.of(Topics.DEAD_LETTERS, Topics.SNAPSHOTS)
        .forEach(topic -> endsAtStart.put(topic, reader(topic).ends()));
    catchUpOnModels();
    reader(Topics.DEAD_LETTERS).seek(state.spanStart());
    if (summaries == null) {
      summaries =
          new SummaryReader(cluster, plant, state.decisionsNeededFrom(), state.longestLevel());
    }
    // A candidate may have waited for days.
    summaries.readBefore(state.spanStart(), listener);
    decisionsAtStart = summaries.ends();
    phase = Phase.CATCHING_UP;
  }

  private TopicReader reader(String topic) {
    return readers.computeIfAbsent(topic, fresh -> new TopicReader(cluster, fresh));
  }

  private ModelTopic models() {
    if (models == null) {
      models = new ModelTopic(cluster, state.catalog);
    }
    return models;
  }

  private void catchUpOnModels() {
    models().catchUp();
    state.followRelease();
  }

  private void add(FleetSummary summary) {
    long release = summary.governor().release();
    if (release > Math.max(highestReleaseSeen, state.catalog.lineup().release())) {
      // A governor has heard of a release sooner, and these frames may count for its candidates.
      catchUpOnModels();
      highestReleaseSeen = release;
    }
    state.add(summary);
  }

  private Consumer<ConsumerRecord<byte[], byte[]>> counting(
      Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    return record -> {
      try {
        handler.accept(record);
      } catch (UnreadableRecordException e) {
        state.addUnreadable(record.timestamp());
      }
    };
  }

  @Override
  public void checkHealth() {
    worker.checkHealth();
  }

  @Override
  public void close() {
    worker.close(worker::interrupt);
    readers.values().forEach(TopicReader::close);
    Optional.ofNullable(summaries).ifPresent(SummaryReader::close);
    Optional.ofNullable(models).ifPresent(ModelTopic::close);
  }
}
