package io.fleetgov.fleet.internal.release;

import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseSignature;
import io.fleetgov.avro.SignedRelease;
import io.fleetgov.schemas.Wire;
import java.nio.ByteBuffer;
import java.security.KeyPair;
import java.util.List;

/** Signs releases with each of its keys. With no key they stay unsigned. */
public record Signer(List<KeyPair> keys) {
  public static final Signer NONE = new Signer(List.of());

  /** Bounds the work of checking one record. */
  public static final int MAX_KEYS = 8;

  /** The value of the release's record. */
  public byte[] seal(Release release) {
    byte[] bytes = Wire.RELEASE.encode(release);
    if (keys.isEmpty()) {
      return bytes;
    }
    List<ReleaseSignature> signatures =
        keys.stream()
            .map(
                key ->
                    new ReleaseSignature(
                        ByteBuffer.wrap(key.getPublic().getEncoded()),
                        ByteBuffer.wrap(Ed25519.sign(key.getPrivate(), bytes))))
            .toList();
    return Wire.SIGNED_RELEASE.encode(
        SignedRelease.newBuilder()
            .setRelease(ByteBuffer.wrap(bytes))
            .setSignatures(signatures)
            .build());
  }

  public List<byte[]> publicKeys() {
    return keys.stream().map(key -> key.getPublic().getEncoded()).toList();
  }

  public List<String> keyIds() {
    return publicKeys().stream().map(Ed25519::keyId).toList();
  }
}
