package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.Release;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.kafka.Cluster;
import io.fleetgov.schemas.internal.kafka.TopicReader;
import io.fleetgov.schemas.internal.model.DecisionFrames;
import io.fleetgov.schemas.internal.model.ModelCatalog;
import io.fleetgov.schemas.internal.model.ModelFeed;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Follows the committed decisions, labels and dead letters, and sums them up. For one thread. */
public final class FleetRecords implements AutoCloseable {
  private final Cluster cluster;
  private final PlantSpec plant;
  private final String tripPrefix;
  private final TopicReader decisionReader;
  private final TopicReader labelReader;
  private final TopicReader letterReader;
  private final DecisionTally decisions;
  private final VehicleTraces traces = new VehicleTraces();
  private final Map<DeadLetterReason, Long> letters = new EnumMap<>(DeadLetterReason.class);
  private final Map<Integer, Long> labelOffsets = new HashMap<>();
  private long labelled;
  private long samplesInLetters;
  private long unreadable;

  /** Counts only the trips whose ids begin with a prefix; "" counts everything. */
  public FleetRecords(Cluster cluster, PlantSpec plant, String tripPrefix) {
    this.cluster = cluster;
    this.plant = plant;
    this.tripPrefix = tripPrefix;
    decisions = new DecisionTally(plant);
    decisionReader = new TopicReader(cluster, Topics.DECISIONS);
    labelReader = new TopicReader(cluster, Topics.LABELS);
    letterReader = new TopicReader(cluster, Topics.DEAD_LETTERS);
  }

  /** Takes in what has arrived, without waiting. */
  public void readAvailable() {
    read(TopicReader::readAvailable);
  }

  /** Takes in everything committed so far. */
  public void readToEnd() {
    read(TopicReader::readToEnd);
  }

  /** Samples that have been decided or rejected. */
  public long settled() {
    return decisions.decided() + rejected();
  }

  /** Whether each decision read has had its label read too. */
  public boolean hasAllLabels() {
    return labelled >= decisions.decided();
  }

  /** For each partition of the labels topic, one past the last record read. */
  public Map<Integer, Long> labelOffsets() {
    return Map.copyOf(labelOffsets);
  }

  /** The figures of what has been read, with the releases as they stand now. */
  public Figures figures() {
    ModelCatalog catalog = ModelFeed.readOnce(cluster, plant);
    List<Release> releases = catalog.releases();
    long rollbacks =
        IntStream.range(1, releases.size())
            .filter(i -> releases.get(i).getModelVersion() < releases.get(i - 1).getModelVersion())
            .count();
    return new Figures()
        .with("samples_decided", decisions.decided())
        .with("samples_labelled", labelled)
        .with("samples_rejected", rejected())
        .with("samples_outside_envelope", decisions.outsideEnvelope())
        .withAll(decisions.delivery())
        .withAll(decisions.safety())
        .with("dead_letters", letters.values().stream().mapToLong(Long::longValue).sum())
        .with("unreadable_records", unreadable)
        .with("model_records_refused", catalog.refusedRecords())
        .with("model_in_service", catalog.inService().version())
        .with("rollbacks", rollbacks)
        .withRows("models", decisions.models())
        .withRows("releases", releases.stream().map(FleetRecords::describe).toList())
        .withRows(
            "dead_letter_reasons",
            letters.entrySet().stream()
                .map(
                    count ->
                        new Figures()
                            .with("reason", count.getKey().name())
                            .with("records", count.getValue()))
                .toList());
  }

  /** Writes the self-contained page of some figures and the traces read. */
  public void writeHtml(Path file, Figures figures) {
    HtmlReport.write(file, figures, traces);
  }

  private static Figures describe(Release release) {
    return new Figures()
        .with("release", release.getNumber())
        .with("version", release.getModelVersion())
        .with("reason", release.getReason());
  }

  private long rejected() {
    return decisions.outsideEnvelope() + samplesInLetters;
  }

  private void read(BiConsumer<TopicReader, Consumer<ConsumerRecord<byte[], byte[]>>> how) {
    how.accept(decisionReader, record -> decode(Wire.DECISION::decode, record, this::addDecisions));
    how.accept(
        labelReader,
        record -> {
          labelOffsets.put(record.partition(), record.offset() + 1);
          decode(Wire.LABEL::decode, record, this::addLabels);
        });
    how.accept(letterReader, record -> decode(Wire.DEAD_LETTER::decode, record, this::addLetter));
  }

  private <T> void decode(
      Function<byte[], T> decoder, ConsumerRecord<byte[], byte[]> record, Consumer<T> handler) {
    try {
      handler.accept(decoder.apply(record.value()));
    } catch (UnreadableRecordException e) {
      unreadable++;
    }
  }

  private void addDecisions(DecisionFrame frame) {
    DecisionFrames.requireWhole(frame, plant);
    if (frame.getTripId().startsWith(tripPrefix)) {
      decisions.add(frame);
      traces.add(frame);
    }
  }

  private void addLabels(LabelFrame frame) {
    labelled += frame.getTripId().startsWith(tripPrefix) ? frame.getSequence().size() : 0;
  }

  private void addLetter(DeadLetter letter) {
    // Only the original bytes say which trip a letter is of.
    ByteBuffer original = letter.getValue();
    if (tripPrefix.isEmpty()
        || (original != null
            && StandardCharsets.ISO_8859_1.decode(original).toString().contains(tripPrefix))) {
      letters.merge(letter.getReason(), 1L, Long::sum);
      samplesInLetters += letter.getSamples();
    }
  }

  @Override
  public void close() {
    decisionReader.close();
    labelReader.close();
    letterReader.close();
  }
}
