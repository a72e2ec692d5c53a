package io.fleetgov.infra.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.core.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientSettingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void aByteOrderMarkHidesNoSettingAndTheFlagWins(String charset) throws IOException {
    Path file = write("\uFEFFsecurity.protocol=SSL\r\nbootstrap.servers=127.0.0.1:1\r\n", charset);
    assertThat(ClientSettings.load(null, file).bootstrapServers()).isEqualTo("127.0.0.1:1");
    assertThat(ClientSettings.load("127.0.0.1:2", file).settings(Map.of(), Map.of()))
        .isEqualTo(Map.of("security.protocol", "SSL", "bootstrap.servers", "127.0.0.1:2"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linger.ms", "commit.interval.ms"})
  void aWrongValueIsRefusedWithTheFilesName(String key) throws IOException {
    Path file = write(key + "=soon", "UTF-8");
    assertThatThrownBy(() -> ClientSettings.load(null, file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("client.properties", key);
  }

  private Path write(String text, String charset) throws IOException {
    return Files.write(folder.resolve("client.properties"), text.getBytes(charset));
  }
}
