package io.fleetgov.fleet.internal.release;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.KeyText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Keys as PEM files, in the forms that OpenSSL reads and writes. */
public final class KeyFiles {
  private static final String PRIVATE = "PRIVATE KEY";
  private static final String PUBLIC = "PUBLIC KEY";
  private static final Set<PosixFilePermission> OWNERS =
      PosixFilePermissions.fromString("rwx------");

  private KeyFiles() {}

  /** Where {@link #create} puts the public half: {@code a.pub} beside {@code a.key}. */
  public static Path publicFileOf(Path privateFile) {
    return privateFile.resolveSibling(
        String.valueOf(privateFile.getFileName()).replaceFirst("\\.(key|pem)$", "") + ".pub");
  }

  /** Makes a key pair and writes both halves. It never replaces a file. */
  public static KeyPair create(Path privateFile) {
    Path publicFile = publicFileOf(privateFile);
    for (Path file : List.of(privateFile, publicFile)) {
      if (Files.exists(file)) {
        throw new BadInputException(
            file + " exists, and a key is never replaced; choose another name");
      }
    }
    KeyPair pair = Ed25519.newPair();
    write(privateFile, PRIVATE, pair.getPrivate().getEncoded());
    write(publicFile, PUBLIC, pair.getPublic().getEncoded());
    return pair;
  }

  /** Refuses a file that others than its owner have any access to. */
  public static KeyPair readPrivate(Path file) {
    try {
      KeyPair pair = Ed25519.pairOf(read(file, PRIVATE));
      if (hasPermissions(file) && !OWNERS.containsAll(Files.getPosixFilePermissions(file))) {
        throw new BadInputException(
            file + ": others than its owner have access to this private key; run chmod 600 on it");
      }
      return pair;
    } catch (GeneralSecurityException e) {
      throw notEd25519(file, e);
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  public static byte[] readPublic(Path file) {
    try {
      return Ed25519.requirePublicKey(read(file, PUBLIC));
    } catch (GeneralSecurityException e) {
      throw notEd25519(file, e);
    }
  }

  private static void write(Path file, String kind, byte[] der) {
    String pem =
        "-----BEGIN "
            + kind
            + "-----\n"
            + Base64.getEncoder().encodeToString(der)
            + "\n-----END "
            + kind
            + "-----\n";
    // Private from its first moment, or another user could open it before a later chmod.
    FileAttribute<?>[] ownerOnly =
        hasPermissions(file)
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    try {
      Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
      Files.writeString(
          Files.createFile(file, ownerOnly),
          pem,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  private static byte[] read(Path file, String kind) {
    List<KeyText.Block> blocks = KeyText.blocksOf(file);
    if (blocks.size() != 1) {
      throw new BadInputException(
          file
              + (blocks.isEmpty()
                  ? ": not a PEM file of a key; make one with 'fleetgov models keygen'"
                  : ": it holds " + blocks.size() + " keys; give each in a file of its own"));
    }
    return blocks.get(0).decodeAs(kind);
  }

  private static boolean hasPermissions(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private static BadInputException notEd25519(Path file, Exception cause) {
    return new BadInputException(
        file + ": not an Ed25519 key; make one with 'fleetgov models keygen'", cause);
  }
}
