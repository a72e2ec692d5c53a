package io.fleetgov.kafka.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the dead letters, and sends their records again. */
public final class DeadLetterBox {
  private static final Logger LOG = LoggerFactory.getLogger(DeadLetterBox.class);

  /** A letter and its id: its offset, after "partition:" if that is not the first. */
  public record Entry(String id, Instant time, DeadLetter letter, FrameFaults faults) {}

  /** What came of sending letters again. The repeated held the same record as an earlier one. */
  public record Resent(long records, long samples, long repeated, List<String> cutShort) {}

  private final Cluster cluster;

  public DeadLetterBox(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Hands over the letters that were committed before this call, and no later ones. */
  public void forEach(Consumer<Entry> handler) {
    try (TopicReader reader = new TopicReader(cluster, Topics.DEAD_LETTERS)) {
      // A record that is sent again may come straight back.
      List<Long> ends = reader.ends();
      reader.readToEnd(
          record -> {
            try {
              if (record.offset() < ends.get(record.partition())) {
                handler.accept(entryOf(record));
              }
            } catch (UnreadableRecordException e) {
              LOG.warn(
                  "skipped offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
            }
          });
    }
  }

  /** Sends the original key and value of the chosen letters to the telemetry topic, in order. */
  public Resent resend(Predicate<Entry> chosen) {
    Set<String> sent = new HashSet<>();
    List<String> cutShort = new ArrayList<>();
    AtomicLong samples = new AtomicLong();
    AtomicLong repeated = new AtomicLong();
    try (Sender sender =
        new Sender(
            cluster.withDefaults(
                Map.of(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, FrameLimits.MAX_LETTER_BYTES)))) {
      forEach(
          entry -> {
            DeadLetter letter = entry.letter;
            if (!chosen.test(entry)) {
              return;
            } else if (letter.getTruncated()) {
              cutShort.add(entry.id);
            } else if (sent.add(hashOf(letter.getKey()) + hashOf(letter.getValue()))) {
              sender.sendBytes(
                  Topics.TELEMETRY, bytesOf(letter.getKey()), bytesOf(letter.getValue()));
              samples.addAndGet(letter.getSamples());
            } else {
              repeated.incrementAndGet();
            }
          });
      sender.flush();
    }
    return new Resent(sent.size(), samples.get(), repeated.get(), cutShort);
  }

  /** The record's key as text, cut to the length of a vehicle's id; empty if it had none. */
  public static Optional<String> vehicleOf(DeadLetter letter) {
    return Optional.ofNullable(bytesOf(letter.getKey()))
        .filter(key -> key.length > 0)
        .map(key -> new String(key, UTF_8))
        .map(id -> id.substring(0, Math.min(id.length(), FrameLimits.MAX_ID_CHARS)));
  }

  /** Throws {@link UnreadableRecordException} for a record that is no letter. */
  public static Entry entryOf(ConsumerRecord<byte[], byte[]> record) {
    String id = (record.partition() == 0 ? "" : record.partition() + ":") + record.offset();
    DeadLetter letter = Wire.DEAD_LETTER.decode(record.value());
    return new Entry(
        id,
        Instant.ofEpochMilli(record.timestamp()),
        letter,
        FrameFaults.of(letter, FaultHeader.read(record.headers())));
  }

  private static byte @Nullable [] bytesOf(@Nullable ByteBuffer buffer) {
    return buffer == null ? null : Columns.toBytes(buffer);
  }

  private static String hashOf(@Nullable ByteBuffer buffer) {
    return buffer == null ? "-" : Sha256.of(Columns.toBytes(buffer));
  }
}
