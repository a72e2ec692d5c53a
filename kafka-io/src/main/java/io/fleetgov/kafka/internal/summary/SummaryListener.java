package io.fleetgov.kafka.internal.summary;

import io.fleetgov.fleet.internal.summary.FleetSummary;
import io.fleetgov.schemas.UnreadableRecordException;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Hears what a {@link SummaryReader} reads. If it throws, it hears the same again. */
public interface SummaryListener {
  void take(FleetSummary summary);

  /** A record of the decisions topic that is damaged, or of another plant. */
  default void unreadable(ConsumerRecord<byte[], byte[]> record, UnreadableRecordException why) {}
}
