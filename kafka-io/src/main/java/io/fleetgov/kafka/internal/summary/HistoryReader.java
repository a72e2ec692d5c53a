package io.fleetgov.kafka.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.fleet.internal.summary.FleetHistory;
import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.fleet.internal.summary.Level;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.DeadLetterBox;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.acl.AclOperation;
import org.jspecify.annotations.Nullable;

/** Follows the summaries and the dead letters into a {@link FleetHistory}. For one thread. */
public final class HistoryReader implements AutoCloseable {
  public final FleetHistory history;

  private final PlantSpec plant;
  private final SummaryReader summaries;
  private final TopicReader letters;
  private @Nullable String otherPlant;
  private long unreadable;

  private final SummaryListener listener =
      new SummaryListener() {
        @Override
        public void take(FleetSummary summary) {
          history.add(summary);
        }

        @Override
        public void unreadable(
            ConsumerRecord<byte[], byte[]> record, UnreadableRecordException why) {
          noteUnreadable(record.value());
        }
      };

  public HistoryReader(Cluster cluster, Plant plant, Instant since, Duration window) {
    this(cluster, plant, since, window, SummaryTopic.describe(cluster, AclOperation.READ));
  }

  /** The same, where the caller says how the topic stands. */
  public HistoryReader(
      Cluster cluster, Plant whole, Instant since, Duration window, SummaryTopic topic) {
    plant = whole.spec();
    history = new FleetHistory(plant, window);
    summaries = new SummaryReader(cluster, whole, since, Level.within(window), topic);
    try {
      letters = new TopicReader(cluster, Topics.DEAD_LETTERS);
    } catch (RuntimeException e) {
      summaries.close();
      throw e;
    }
    if (since.isAfter(Instant.EPOCH)) {
      letters.seek(since);
    }
  }

  /** Takes in what has arrived, without waiting. */
  public void readAvailable() {
    summaries.readAvailable(listener);
    letters.readAvailable(this::addLetter);
  }

  /** Takes in everything committed so far. */
  public void readToEnd() {
    summaries.readToEnd(listener);
    letters.readToEnd(this::addLetter);
  }

  public SummaryReader summaries() {
    return summaries;
  }

  /** Records that could not be decoded, or that are of another plant. */
  public long unreadable() {
    return unreadable;
  }

  /** Its name and hash, if no decision at all was of the reader's own plant. */
  public Optional<String> otherPlant() {
    return Optional.ofNullable(otherPlant).filter(any -> history.fleet.vehicles().isEmpty());
  }

  private void noteUnreadable(byte @Nullable [] value) {
    unreadable++;
    try {
      DecisionFrame frame = Wire.DECISION.decode(value);
      if (!plant.isNamedBy(frame.getPlantId(), frame.getPlantHash())) {
        otherPlant =
            Text.quote(frame.getPlantId()) + " with hash " + Text.quote(frame.getPlantHash());
      }
    } catch (UnreadableRecordException damaged) {
      // It names no plant.
    }
  }

  private void addLetter(ConsumerRecord<byte[], byte[]> record) {
    try {
      DeadLetterBox.Entry entry = DeadLetterBox.entryOf(record);
      history.addLetter(
          Counts.of(entry.letter(), entry.faults()), DeadLetterBox.vehicleOf(entry.letter()));
    } catch (UnreadableRecordException e) {
      unreadable++;
    }
  }

  @Override
  public void close() {
    summaries.close();
    letters.close();
  }
}
