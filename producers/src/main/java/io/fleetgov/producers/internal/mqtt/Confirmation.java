package io.fleetgov.producers.internal.mqtt;

import io.fleetgov.core.internal.Sha256;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The gateway's word that Kafka holds some frames: a byte for the version, and then each frame's
 * digest. A digest names the very bytes, so no restart on either side can make it stand for another
 * frame, and a frame that cannot be decoded has one too.
 */
public final class Confirmation {
  private static final byte VERSION = 1;

  private Confirmation() {}

  /** The first eight bytes of the payload's SHA-256. */
  public static long digestOf(byte[] frame) {
    return ByteBuffer.wrap(Sha256.newDigest().digest(frame)).getLong();
  }

  public static byte[] encode(List<Long> digests) {
    ByteBuffer out = ByteBuffer.allocate(1 + Long.BYTES * digests.size()).put(VERSION);
    digests.forEach(out::putLong);
    return out.array();
  }

  /** A message that is damaged, or of a later version, confirms nothing. */
  public static Set<Long> decode(byte[] message) {
    Set<Long> digests = new HashSet<>();
    ByteBuffer in = ByteBuffer.wrap(message);
    if (message.length % Long.BYTES == 1 && in.get() == VERSION) {
      while (in.hasRemaining()) {
        digests.add(in.getLong());
      }
    }
    return digests;
  }
}
