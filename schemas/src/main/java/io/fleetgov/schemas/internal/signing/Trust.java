package io.fleetgov.schemas.internal.signing;

import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseSignature;
import io.fleetgov.avro.SignedRelease;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Whose releases a reader takes. */
public final class Trust {
  /** Takes unsigned releases and those of any key, unless a signature shows them altered. */
  public static final Trust ANYONE = new Trust(List.of());

  private final List<byte[]> publicKeys;

  /** A release that passed, and the ids of the keys that signed it. */
  public record Opened(Release release, List<String> signers) {}

  private Trust(List<byte[]> publicKeys) {
    this.publicKeys = List.copyOf(publicKeys);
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

  /**
   * Checks the value of a release's record.
   *
   * @throws UnreadableRecordException if it is no release at all
   */
  public Opened open(byte[] value) throws Refusal.Raised {
    if (!Wire.SIGNED_RELEASE.recognises(value)) {
      return unsigned(Wire.RELEASE.decode(value));
    }
    SignedRelease signed = Wire.SIGNED_RELEASE.decode(value);
    byte[] release = Columns.toBytes(signed.getRelease());
    List<ReleaseSignature> signatures = signed.getSignatures();
    if (signatures.isEmpty()) {
      return unsigned(Wire.RELEASE.decode(release));
    } else if (signatures.size() > Signer.MAX_KEYS) {
      throw new UnreadableRecordException("it has over " + Signer.MAX_KEYS + " signatures");
    }
    List<String> signers = new ArrayList<>();
    boolean trusted = !needsKey();
    for (ReleaseSignature signature : signatures) {
      byte[] key = Columns.toBytes(signature.getPublicKey());
      if (!Ed25519.verifies(key, release, Columns.toBytes(signature.getSignature()))) {
        throw new Refusal.Raised(Refusal.Kind.ALTERED, "it does not match its signature");
      }
      signers.add(Ed25519.keyId(key));
      trusted |= publicKeys.stream().anyMatch(known -> Arrays.equals(known, key));
    }
    if (!trusted) {
      throw new Refusal.Raised(
          Refusal.Kind.UNKNOWN_KEY,
          "it is signed by " + String.join(" and ", signers) + ", and no such key was given");
    }
    return new Opened(Wire.RELEASE.decode(release), signers);
  }

  private Opened unsigned(Release release) throws Refusal.Raised {
    if (needsKey()) {
      throw new Refusal.Raised(Refusal.Kind.UNSIGNED, "it is not signed");
    }
    return new Opened(release, List.of());
  }
}
