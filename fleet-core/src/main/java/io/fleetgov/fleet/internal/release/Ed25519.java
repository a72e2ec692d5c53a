package io.fleetgov.fleet.internal.release;

import io.fleetgov.core.internal.Sha256;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.NamedParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;

/** The JDK's Ed25519. A public key is its DER SubjectPublicKeyInfo. */
public final class Ed25519 {
  private static final String ALGORITHM = "Ed25519";

  private static final byte[] DER_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

  private Ed25519() {}

  public static KeyPair newPair() {
    return generate(new SecureRandom());
  }

  /** A short name for people. Trust never rests on it. */
  public static String keyId(byte[] publicKey) {
    return Sha256.of(publicKey).substring(0, 16);
  }

  /** A public key's 32 bytes, as C libraries take it. */
  public static byte[] toRaw(byte[] publicKey) {
    return Arrays.copyOfRange(publicKey, DER_PREFIX.length, publicKey.length);
  }

  static byte[] fromRaw(byte[] raw) {
    return ByteBuffer.allocate(DER_PREFIX.length + raw.length).put(DER_PREFIX).put(raw).array();
  }

  /** The pair of a PKCS #8 private key. */
  static KeyPair pairOf(byte[] privateKey) throws GeneralSecurityException {
    EdECPrivateKey key =
        (EdECPrivateKey)
            KeyFactory.getInstance(ALGORITHM).generatePrivate(new PKCS8EncodedKeySpec(privateKey));
    byte[] seed = key.getBytes().orElseThrow();
    // The JDK derives a public key only while it generates a pair, so it is handed this seed.
    KeyPair pair =
        generate(
            new SecureRandom() {
              private static final long serialVersionUID = 1L;

              @Override
              public void nextBytes(byte[] bytes) {
                System.arraycopy(seed, 0, bytes, 0, Math.min(seed.length, bytes.length));
              }
            });
    if (!verifies(pair.getPublic().getEncoded(), seed, sign(key, seed))) {
      throw new GeneralSecurityException("its public key cannot be derived");
    }
    return pair;
  }

  /** Returns the key in its one regular encoding. */
  static byte[] requirePublicKey(byte[] publicKey) throws GeneralSecurityException {
    return KeyFactory.getInstance(ALGORITHM)
        .generatePublic(new X509EncodedKeySpec(publicKey))
        .getEncoded();
  }

  static byte[] sign(PrivateKey key, byte[] message) {
    try {
      Signature signer = Signature.getInstance(ALGORITHM);
      signer.initSign(key);
      signer.update(message);
      return signer.sign();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM cannot sign with " + ALGORITHM, e);
    }
  }

  static boolean verifies(byte[] publicKey, byte[] message, byte[] signature) {
    try {
      Signature verifier = Signature.getInstance(ALGORITHM);
      verifier.initVerify(
          KeyFactory.getInstance(ALGORITHM).generatePublic(new X509EncodedKeySpec(publicKey)));
      verifier.update(message);
      return verifier.verify(signature);
    } catch (GeneralSecurityException | RuntimeException malformed) {
      return false;
    }
  }

  private static KeyPair generate(SecureRandom random) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(ALGORITHM);
      generator.initialize(NamedParameterSpec.ED25519, random);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM has no " + ALGORITHM, e);
    }
  }
}
