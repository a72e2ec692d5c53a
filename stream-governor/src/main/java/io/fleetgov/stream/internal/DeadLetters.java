package io.fleetgov.stream.internal;

import io.fleetgov.avro.DeadLetter;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.nio.ByteBuffer;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Wraps a refused record. */
final class DeadLetters {
  /** Without a bound the letter itself could be refused, and that would stop the partition. */
  static final int MAX_KEPT_BYTES = FrameLimits.MAX_BYTES;

  private DeadLetters() {}

  static DeadLetter of(
      RefusedFrameException refusal, Record<byte[], byte[]> record, RecordMetadata source) {
    return DeadLetter.newBuilder()
        .setReason(refusal.reason)
        .setDetail(refusal.getMessage())
        .setSamples(refusal.samples)
        .setSourceTopic(source.topic())
        .setSourcePartition(source.partition())
        .setSourceOffset(source.offset())
        .setKey(kept(record.key()))
        .setValue(kept(record.value()))
        .setTruncated(isTooLong(record.key()) || isTooLong(record.value()))
        .build();
  }

  private static @Nullable ByteBuffer kept(byte @Nullable [] bytes) {
    return bytes == null ? null : ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, MAX_KEPT_BYTES));
  }

  private static boolean isTooLong(byte @Nullable [] bytes) {
    return bytes != null && bytes.length > MAX_KEPT_BYTES;
  }
}
