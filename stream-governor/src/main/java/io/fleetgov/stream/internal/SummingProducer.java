package io.fleetgov.stream.internal;

import io.fleetgov.fleet.internal.summary.FrameSummariser;
import io.fleetgov.kafka.internal.summary.SummaryWriter;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** A {@link StreamProducer} whose transactions also hold the summaries of their decisions. */
final class SummingProducer extends StreamProducer {
  private final SummaryHandover handover;
  private final SummaryWriter summaries;

  SummingProducer(Map<String, Object> settings, SummaryHandover handover, SummaryWriter summaries) {
    super(settings);
    this.handover = handover;
    this.summaries = summaries;
  }

  @Override
  public Future<RecordMetadata> send(
      ProducerRecord<byte[], byte[]> record, @Nullable Callback callback) {
    FrameSummariser.Summed sums = handover.sumsOf(record.value());
    return sums == null
        ? super.send(record, callback)
        : summaries.send(record, sums, decision -> super.send(decision, callback));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A send that fails, fails the commit.
  public void commitTransaction() {
    attempt(() -> summaries.finishTransaction().forEach(record -> super.send(record, null)));
    super.commitTransaction();
  }
}
