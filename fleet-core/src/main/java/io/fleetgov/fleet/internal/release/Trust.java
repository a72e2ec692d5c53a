package io.fleetgov.fleet.internal.release;

import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseSignature;
import io.fleetgov.avro.SignedRelease;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.Columns;
import java.nio.ByteBuffer;
import java.util.List;

/** Whose releases a reader takes. */
public final class Trust {
  /** Takes unsigned releases and those of any key, unless a signature shows them altered. */
  public static final Trust ANYONE = new Trust(List.of());

  private final List<ByteBuffer> publicKeys;

  /** A release, and the keys whose signatures it matches. */
  public record Opened(Release release, List<ByteBuffer> publicKeys) {
    /** The keys' ids. */
    public List<String> signers() {
      return idsOf(publicKeys);
    }
  }

  private Trust(List<byte[]> publicKeys) {
    this.publicKeys = publicKeys.stream().map(ByteBuffer::wrap).toList();
  }

  /** Takes a release that any one of these keys has signed. */
  public static Trust in(List<byte[]> publicKeys) {
    if (publicKeys.isEmpty()) {
      throw new IllegalArgumentException("there is no key to trust");
    }
    return new Trust(publicKeys);
  }

  public boolean needsKey() {
    return !publicKeys.isEmpty();
  }

  /** Refuses what none of the trusted keys has signed. */
  public void require(List<ByteBuffer> signers) throws Refusal.Raised {
    if (!needsKey() || signers.stream().anyMatch(publicKeys::contains)) {
      return;
    }
    throw signers.isEmpty()
        ? new Refusal.Raised(Refusal.Kind.UNSIGNED, "it is not signed")
        : new Refusal.Raised(
            Refusal.Kind.UNKNOWN_KEY,
            "it is signed by "
                + String.join(" and ", idsOf(signers))
                + ", and no such key was given");
  }

  private static List<String> idsOf(List<ByteBuffer> keys) {
    return keys.stream().map(Columns::toBytes).map(Ed25519::keyId).toList();
  }

  static void requireSignature(byte[] publicKey, byte[] message, byte[] signature)
      throws Refusal.Raised {
    if (!Ed25519.verifies(publicKey, message, signature)) {
      throw new Refusal.Raised(Refusal.Kind.ALTERED, "it does not match its signature");
    }
  }

  /**
   * Decodes the value of a release's record, and checks each signature that it has.
   *
   * @throws UnreadableRecordException if it is no release at all
   */
  public static Opened open(byte[] value) throws Refusal.Raised {
    if (!Wire.SIGNED_RELEASE.recognises(value)) {
      return new Opened(Wire.RELEASE.decode(value), List.of());
    }
    SignedRelease signed = Wire.SIGNED_RELEASE.decode(value);
    byte[] release = Columns.toBytes(signed.getRelease());
    if (signed.getSignatures().size() > Signer.MAX_KEYS) {
      throw new UnreadableRecordException("it has over " + Signer.MAX_KEYS + " signatures");
    }
    for (ReleaseSignature signature : signed.getSignatures()) {
      requireSignature(
          Columns.toBytes(signature.getPublicKey()),
          release,
          Columns.toBytes(signature.getSignature()));
    }
    return new Opened(
        Wire.RELEASE.decode(release),
        signed.getSignatures().stream().map(ReleaseSignature::getPublicKey).toList());
  }
}
