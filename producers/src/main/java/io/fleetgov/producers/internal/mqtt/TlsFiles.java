package io.fleetgov.producers.internal.mqtt;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.KeyText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;

/** Certificates and keys for TLS, from the PEM files that OpenSSL and Mosquitto use. */
public final class TlsFiles {
  private static final String CERTIFICATE = "CERTIFICATE";
  private static final String PRIVATE_KEY = "PRIVATE KEY";

  /** The store never leaves the memory. */
  private static final char[] NO_PASSWORD = {};

  private TlsFiles() {}

  /** Trusts the certificates in this file, and no others. */
  public static TrustManagerFactory trusting(Path authorities) {
    try {
      KeyStore store = emptyStore();
      for (Certificate certificate : certificatesIn(authorities)) {
        store.setCertificateEntry("authority-" + store.size(), certificate);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      return trust;
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException(authorities + ": cannot be used: " + e.getMessage(), e);
    }
  }

  /** Shows a certificate, and any intermediates after it. The two files may be the same. */
  public static KeyManagerFactory presenting(Path certificateFile, Path keyFile) {
    List<Certificate> chain = certificatesIn(certificateFile);
    byte[] key = privateKeyIn(keyFile);
    try {
      PrivateKey own =
          KeyFactory.getInstance(chain.get(0).getPublicKey().getAlgorithm())
              .generatePrivate(new PKCS8EncodedKeySpec(key));
      KeyStore store = emptyStore();
      store.setKeyEntry("client", own, NO_PASSWORD, chain.toArray(Certificate[]::new));
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, NO_PASSWORD);
      return keys;
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException(
          keyFile + " does not go with " + certificateFile + ": " + e.getMessage(), e);
    }
  }

  private static List<Certificate> certificatesIn(Path file) {
    List<Certificate> certificates = new ArrayList<>();
    for (KeyText.Block block : KeyText.blocksOf(file)) {
      try {
        if (block.kind().equals(CERTIFICATE)) {
          certificates.add(
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(block.decodeAs(CERTIFICATE))));
        }
      } catch (CertificateException e) {
        throw new BadInputException(file + ": a certificate is damaged: " + e.getMessage(), e);
      }
    }
    if (certificates.isEmpty()) {
      throw new BadInputException(file + ": it holds no certificate in PEM");
    }
    return certificates;
  }

  private static byte[] privateKeyIn(Path file) {
    List<KeyText.Block> keys =
        KeyText.blocksOf(file).stream()
            .filter(block -> block.kind().endsWith(PRIVATE_KEY))
            .toList();
    if (keys.size() != 1) {
      throw new BadInputException(
          file + ": it must hold one private key in PEM, and holds " + keys.size());
    } else if (!keys.get(0).kind().equals(PRIVATE_KEY)) {
      throw new BadInputException(
          file
              + ": it is marked "
              + keys.get(0).kind()
              + "; convert it with 'openssl pkcs8 -topk8 -nocrypt -in OLD -out NEW'");
    }
    return keys.get(0).decodeAs(PRIVATE_KEY);
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    return store;
  }
}
