package io.fleetgov.kafka.internal;

import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/**
 * Copies a key or a value, but only one byte past a limit. Kafka bounds a record as it is
 * compressed, so a small one can be as large as the heap.
 */
public final class BoundedBytes implements Deserializer<byte[]> {
  private final int maxBytes;

  public BoundedBytes(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  @Override
  public byte @Nullable [] deserialize(String topic, byte @Nullable [] data) {
    return data == null ? null : head(ByteBuffer.wrap(data));
  }

  @Override
  public byte @Nullable [] deserialize(String topic, Headers headers, @Nullable ByteBuffer data) {
    return data == null ? null : head(data);
  }

  private byte[] head(ByteBuffer data) {
    byte[] head = new byte[(int) Math.min(data.remaining(), maxBytes + 1L)];
    data.duplicate().get(head);
    return head;
  }
}
