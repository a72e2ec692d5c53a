package io.fleetgov.app.internal.report;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseEvent;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.DeadLetterBox;
import io.fleetgov.kafka.internal.FaultHeader;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.BadInputException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Follows the committed decisions, labels and dead letters, and sums them up. For one thread. */
public final class FleetRecords implements AutoCloseable {
  private final Cluster cluster;
  private final PlantSpec plant;
  private final Trust trust;
  private final Scope scope;
  private final TopicReader decisionReader;
  private final TopicReader labelReader;
  private final TopicReader letterReader;
  private final DecisionTally decisions;
  private final ShadowDetail detail;
  private final VehicleTraces traces;
  private final FaultyVehicles faulty = new FaultyVehicles();
  private final Map<DeadLetterReason, Long> letters = new EnumMap<>(DeadLetterReason.class);
  private final Map<Integer, Long> decisionOffsets = new HashMap<>();
  private final Map<Integer, Long> labelOffsets = new HashMap<>();
  private @Nullable String otherPlant;
  private long labelled;
  private long samplesInLetters;
  private long unreadable;
  private long newestDecisionMs = Long.MIN_VALUE;
  private long governorRelease;
  private long governorRefusals;

  public FleetRecords(Cluster cluster, Plant whole, Trust trust, Scope scope) {
    this.cluster = cluster;
    plant = whole.spec();
    traces = new VehicleTraces(whole);
    this.trust = trust;
    this.scope = scope;
    decisions = new DecisionTally(plant);
    detail = new ShadowDetail(whole, scope.window());
    decisionReader = new TopicReader(cluster, Topics.DECISIONS);
    labelReader = new TopicReader(cluster, Topics.LABELS);
    letterReader = new TopicReader(cluster, Topics.DEAD_LETTERS);
    if (scope.since().isAfter(Instant.EPOCH)) {
      Stream.of(decisionReader, labelReader, letterReader)
          .forEach(reader -> reader.seek(scope.since()));
    }
  }

  /** Takes in what has arrived, without waiting. */
  public void readAvailable() {
    read(TopicReader::readAvailable);
  }

  /**
   * Takes in everything committed so far. Refuses a cluster whose decisions are all of another
   * plant.
   */
  public void readToEnd() {
    read(TopicReader::readToEnd);
    if (otherPlant != null && newestDecisionMs == Long.MIN_VALUE) {
      throw new BadInputException(
          "the decisions are of the plant "
              + otherPlant
              + "; give the --parameters or --plant-jar that govern has");
    }
  }

  /** Samples that have been decided or rejected. */
  public long settled() {
    return decisions.decided() + rejected();
  }

  public long activeSamples() {
    return decisions.active();
  }

  /** Whether each labelled decision read has had its label record read too. */
  public boolean hasAllLabels() {
    return labelled >= decisions.labelled();
  }

  /** For each partition of the decisions topic, one past the last record read. */
  public Map<Integer, Long> decisionOffsets() {
    return Map.copyOf(decisionOffsets);
  }

  /** The same for the labels topic. */
  public Map<Integer, Long> labelOffsets() {
    return Map.copyOf(labelOffsets);
  }

  /** How many vehicles ran each model in their latest frame, in words. */
  public String describeAdoption(List<Release> releases) {
    return detail.adoption.vehiclesByVersion(releases).entrySet().stream()
        .map(model -> model.getValue().size() + " on " + Text.model(model.getKey()))
        .collect(Collectors.joining(", "));
  }

  /** The sums of what has been read, with the releases as they stand now. */
  public Figures summary() {
    ModelCatalog catalog = ModelFeed.readOnce(cluster, plant, trust);
    List<Release> releases = catalog.releases();
    return new Figures()
        .with("samples_decided", decisions.decided())
        .with("samples_labelled", labelled)
        .with("label_share", (double) decisions.labelled() / decisions.decided())
        .with("samples_rejected", rejected())
        .with("samples_outside_envelope", decisions.outsideEnvelope())
        .with("samples_supervised", faulty.samplesSupervised())
        .withAll(decisions.delivery())
        .withAll(decisions.safety())
        .with("dead_letters", letters.values().stream().mapToLong(Long::longValue).sum())
        .with("unreadable_records", unreadable)
        .with("expired_records", cluster.expired().count())
        .with("keys_checked", trust.needsKey())
        .with("model_records_refused", catalog.refusedRecords())
        .with("model_in_service", catalog.standing().getModelVersion())
        .with("release", catalog.standing().getNumber())
        .with("governor_release", governorRelease)
        .with("governor_records_refused", governorRefusals)
        .with(
            "rollbacks",
            releases.stream()
                .filter(
                    release ->
                        release.getEvent() == ReleaseEvent.ROLLED_BACK
                            && !release.getCreated().isBefore(scope.since()))
                .count())
        .withRows("faulty_vehicles", faulty.figures())
        .withRows("models", decisions.models())
        .with("applied", decisions.applied())
        .withRows("adoption", detail.adoption.now(releases))
        .withRows(
            "releases",
            releases.stream()
                .map(
                    release ->
                        ReleaseHistory.describe(release, catalog)
                            .withAll(detail.adoption.of(release)))
                .toList())
        .withRows("refusals", ReleaseHistory.refusals(catalog))
        .withRows("dead_letter_reasons", LetterFigures.byReason(letters));
  }

  /** The same records by candidate, vehicle and window, and the worst episodes. */
  public Figures detail() {
    return detail.figures(ModelFeed.readOnce(cluster, plant, trust).releases());
  }

  /** Writes the self-contained page of a summary with its detail, and of the traces read. */
  public void writeHtml(Path file, Figures figures) {
    HtmlReport.write(file, figures, traces);
  }

  private long rejected() {
    return decisions.outsideEnvelope() + samplesInLetters;
  }

  private void read(BiConsumer<TopicReader, Consumer<ConsumerRecord<byte[], byte[]>>> how) {
    how.accept(decisionReader, counting(this::addDecisions));
    how.accept(labelReader, counting(this::addLabels));
    how.accept(letterReader, counting(record -> addLetter(DeadLetterBox.entryOf(record))));
  }

  private Consumer<ConsumerRecord<byte[], byte[]>> counting(
      Consumer<ConsumerRecord<byte[], byte[]>> handler) {
    return record -> {
      try {
        handler.accept(record);
      } catch (UnreadableRecordException e) {
        unreadable++;
      }
    };
  }

  private void addDecisions(ConsumerRecord<byte[], byte[]> record) {
    decisionOffsets.put(record.partition(), record.offset() + 1);
    DecisionFrame frame = decode(record.value());
    if (!frame.getTripId().startsWith(scope.tripPrefix())) {
      return;
    }
    decisions.add(frame);
    faulty.add(
        frame.getVehicleId(), FrameFaults.of(frame, FaultHeader.read(record.headers()), plant));
    detail.add(frame, Instant.ofEpochMilli(record.timestamp()));
    traces.add(frame);
    if (record.timestamp() >= newestDecisionMs) {
      newestDecisionMs = record.timestamp();
      governorRelease = frame.getRelease();
      governorRefusals = frame.getModelRecordsRefused();
    }
  }

  private DecisionFrame decode(byte[] value) {
    try {
      return DecisionRecords.decode(value, plant);
    } catch (UnreadableRecordException e) {
      DecisionFrame frame = Wire.DECISION.decode(value);
      if (!plant.isNamedBy(frame.getPlantId(), frame.getPlantHash())) {
        otherPlant =
            Text.quote(frame.getPlantId()) + " with hash " + Text.quote(frame.getPlantHash());
      }
      throw e;
    }
  }

  private void addLabels(ConsumerRecord<byte[], byte[]> record) {
    labelOffsets.put(record.partition(), record.offset() + 1);
    LabelFrame frame = Wire.LABEL.decode(record.value());
    boolean own = plant.isNamedBy(frame.getPlantId(), frame.getPlantHash());
    labelled +=
        own && frame.getTripId().startsWith(scope.tripPrefix()) ? frame.getSequence().size() : 0;
  }

  private void addLetter(DeadLetterBox.Entry entry) {
    DeadLetter letter = entry.letter();
    // Only the original bytes say which trip a letter is of.
    ByteBuffer original = letter.getValue();
    if (scope.tripPrefix().isEmpty()
        || (original != null
            && StandardCharsets.ISO_8859_1
                .decode(original)
                .toString()
                .contains(scope.tripPrefix()))) {
      letters.merge(letter.getReason(), 1L, Long::sum);
      samplesInLetters += letter.getSamples();
      DeadLetterBox.vehicleOf(letter).ifPresent(vehicleId -> faulty.add(vehicleId, entry.faults()));
    }
  }

  @Override
  public void close() {
    decisionReader.close();
    labelReader.close();
    letterReader.close();
  }
}
