package io.fleetgov.kafka.internal.summary;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Lazy;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.summary.FrameSummariser;
import io.fleetgov.kafka.internal.FaultHeader;
import io.fleetgov.schemas.UnreadableRecordException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sums the decisions that no summary covers, by the code that the stream governor sums with. */
final class DecisionScan {
  private static final Logger LOG = LoggerFactory.getLogger(DecisionScan.class);

  /** A sender may make up any number of ids. */
  private static final int MAX_ESTIMATORS = 50_000;

  private final PlantSpec plant;
  private final Lazy<FrameSummariser> summariser;
  private final Map<String, FrameSummariser.EstimatorStore> estimators = new HashMap<>();
  private boolean warned;
  private long frames;

  DecisionScan(Plant whole) {
    plant = whole.spec();
    summariser = new Lazy<>(() -> new FrameSummariser(whole));
  }

  long frames() {
    return frames;
  }

  void take(ConsumerRecord<byte[], byte[]> record, SummaryTopic topic, SummaryListener listener) {
    DecisionFrame frame;
    try {
      frame = DecisionRecords.decode(record.value(), plant);
    } catch (UnreadableRecordException e) {
      listener.unreadable(record, e);
      return;
    }
    // One that has a summary is read here if it lies at the edge of the time that is asked for.
    if (!warned
        && (topic.whyUnusable().isPresent()
            || record.headers().lastHeader(SummaryTopic.SUMMED_HEADER) == null)) {
      warned = true;
      LOG.warn(
          "decisions without summaries are summed one by one, which is slower: {}",
          topic
              .whyUnusable()
              .orElse(
                  "their governor is of an earlier release, or may not write "
                      + SummaryTopic.NAME));
    }
    listener.take(
        summariser
            .get()
            .sum(frame, FaultHeader.read(record.headers()), storeOf(frame.getVehicleId()))
            .at(record.partition(), record.offset(), record.timestamp()));
    frames++;
  }

  private FrameSummariser.EstimatorStore storeOf(String vehicleId) {
    if (estimators.size() == MAX_ESTIMATORS && !estimators.containsKey(vehicleId)) {
      estimators.clear();
    }
    return estimators.computeIfAbsent(
        vehicleId, fresh -> FrameSummariser.EstimatorStore.inMemory());
  }
}
