package io.fleetgov.infra.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.ConfigDef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientSettingsTest {
  private static final ConfigDef STREAMS =
      new ConfigDef()
          .define("commit.interval.ms", ConfigDef.Type.LONG, ConfigDef.Importance.LOW, "");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void aByteOrderMarkHidesNoSetting(String charset) throws IOException {
    assertThat(load("\uFEFFsecurity.protocol=SSL\r\nbootstrap.servers=127.0.0.1:1\r\n", charset))
        .isEqualTo(Map.of("security.protocol", "SSL", "bootstrap.servers", "127.0.0.1:1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "linger.ms=soon",
        "commit.interval.ms=soon",
        "producer.linger.ms=soon",
        "linger.sm=5",
        "stream.threads=2"
      })
  void aWrongKeyOrValueIsRefusedWithItsLine(String line) {
    assertThatThrownBy(() -> load("# ends in \\\nclient.id=a\\\n  b\n" + line, "UTF-8"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("client.properties, line 4", line.split("=", -1)[0]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"  password=\"hunter2\";", "hunter2\";", "hunter2", "two-hunter2 and more\";"})
  void aLineThatHasComeOffAPasswordIsNotQuoted(String line) {
    assertThatThrownBy(() -> load("sasl.jaas.config=Module required;\n" + line, "UTF-8"))
        .hasMessageContaining("line 2")
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "client.id=a\\\nssl.key.password=hunter2",
        "linger.ms=5\\\nsasl.jaas.config=M required password=\"hunter2\";",
        "sasl.jaas.config=M required \\ \n password=\"hunter2\";"
      })
  void aStrayBackslashIsRefusedBeforeItLeaksAPassword(String text) {
    assertThatThrownBy(() -> load(text, "UTF-8"))
        .hasMessageContaining("line 1")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aLoginMayGoOnOverLinesThatLookLikeSettings() throws IOException {
    assertThat(load("sasl.jaas.config=M required \\\n  oauth.client.secret=\"s\";", "UTF-8"))
        .containsEntry("sasl.jaas.config", "M required oauth.client.secret=\"s\";");
  }

  @Test
  void theKeysOfPluginsAndProvidersPassThrough() throws IOException {
    assertThat(
            load("plugin.vault.role=r\nconfig.providers.env.class=C\nlinger.ms=${env:L}", "UTF-8"))
        .containsKeys("vault.role", "config.providers.env.class", "linger.ms");
  }

  @Test
  void anyTextReadsAsJavaReadsIt() throws IOException {
    SplittableRandom random = new SplittableRandom(7);
    List<String> pieces =
        List.of("a", "b.c", "=", ":", " ", "\\\\", "x\\\n", "\n", "\r\n", "\n#", "\n! ", "\u00e9");
    for (int run = 0; run < 500; run++) {
      String text =
          random
              .ints(20, 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining("", "", "z"));
      Properties expected = new Properties();
      expected.load(new StringReader(text));
      Map<Object, Object> read = new HashMap<>();
      SettingsFile.read(Files.writeString(folder.resolve("any"), text))
          .forEach(setting -> read.put(setting.key(), setting.value()));

      assertThat(read).as(text).isEqualTo(Map.copyOf(expected));
    }
  }

  private Map<String, Object> load(String text, String charset) throws IOException {
    Path file = Files.write(folder.resolve("client.properties"), text.getBytes(charset));
    return ClientSettings.toCluster(SettingsFile.read(file), () -> STREAMS)
        .settings(Map.of(), Map.of());
  }
}
