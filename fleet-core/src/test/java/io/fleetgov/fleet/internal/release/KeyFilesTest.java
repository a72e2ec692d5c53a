package io.fleetgov.fleet.internal.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyFilesTest {
  @TempDir Path folder;

  @Test
  void aNewKeyIsItsOwnersAloneAndIsNeverReplaced() throws IOException {
    Path file = folder.resolve("keys/fleet.key");
    byte[] publicKey = KeyFiles.create(file).getPublic().getEncoded();

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(KeyFiles.readPublic(folder.resolve("keys/fleet.pub"))).isEqualTo(publicKey);
    assertThatThrownBy(() -> KeyFiles.create(file)).hasMessageContaining("never replaced");
    assertThat(KeyFiles.readPrivate(file).getPublic().getEncoded()).isEqualTo(publicKey);

    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    assertThatThrownBy(() -> KeyFiles.readPrivate(file)).hasMessageContaining("chmod 600");
  }

  /** Test 1 of RFC 8032, section 7.1. */
  @Test
  void aKeyFromElsewhereGivesItsPublishedPublicKey() throws Exception {
    KeyPair pair =
        Ed25519.pairOf(
            HexFormat.of()
                .parseHex(
                    "302e020100300506032b657004220420"
                        + "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"));

    assertThat(HexFormat.of().formatHex(pair.getPublic().getEncoded()))
        .endsWith("d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void itReadsAsAWindowsEditorSavesIt(String charset) throws IOException {
    byte[] publicKey = KeyFiles.create(folder.resolve("a.key")).getPublic().getEncoded();
    String text =
        "\uFEFFthe fleet's key\r\n"
            + Files.readString(folder.resolve("a.pub")).replace("\n", " \r\n");

    assertThat(
            KeyFiles.readPublic(Files.write(folder.resolve("saved.pub"), text.getBytes(charset))))
        .isEqualTo(publicKey);
  }

  @Test
  void eachWrongFileIsNamed() throws IOException {
    KeyFiles.create(folder.resolve("a.key"));
    String pem = Files.readString(folder.resolve("a.pub"));
    Map<String, String> causes =
        Map.of(
            Files.readString(folder.resolve("a.key")),
            "marked PRIVATE KEY",
            pem + pem,
            "holds 2 keys",
            pem.substring(0, 60),
            "cut short",
            "ssh-ed25519 AAAA",
            "not a PEM file",
            pem.replaceFirst(
                "\n.*\n", "\n" + Base64.getEncoder().encodeToString(new byte[44]) + "\n"),
            "not an Ed25519 key");

    for (Map.Entry<String, String> cause : causes.entrySet()) {
      Path file = Files.writeString(folder.resolve("wrong.pub"), cause.getKey());
      assertThatThrownBy(() -> KeyFiles.readPublic(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("wrong.pub", cause.getValue());
    }
  }
}
