package io.fleetgov.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.Run;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @TempDir Path folder;

  @Test
  void aFlagWinsOverTheEnvironmentThatOverAServicesKeyAndThatOverACommonOne() throws IOException {
    String file =
        file(
            "fleetgov.govern.threads=3",
            "fleetgov.threads=2 ",
            "fleetgov.label-share=0.5",
            "fleetgov.max-rows=2000",
            "fleetgov.train.metrics-port=1");
    Map<String, String> environment =
        Map.of("FLEETGOV_CONFIG", file, "FLEETGOV_THREADS", "4", "FLEETGOV_LABEL_SHARE", "");

    assertThat(govern(Map.of(), "--config", file).threads).isEqualTo(3);
    assertThat(govern(environment).threads).isEqualTo(4);
    GovernCommand flagged = govern(environment, "--threads", "5");
    assertThat(flagged.threads).isEqualTo(5);
    assertThat(flagged.labelShare).isEqualTo(0.5);
    assertThat(flagged.monitoring.port).isNull();
  }

  @Test
  void kafkasSettingsFollowTheSameOrder() throws IOException {
    String file =
        file(
            "fleetgov.bootstrap-server=file:1",
            "linger.ms=1",
            "num.standby.replicas=1",
            "consumer.max.poll.records=5");
    Map<String, String> environment =
        Map.of(
            "FLEETGOV_CONFIG",
            file,
            "FLEETGOV_KAFKA_BOOTSTRAP_SERVERS",
            "variable:1",
            "FLEETGOV_KAFKA_LINGER_MS",
            "2");

    assertThat(govern(environment).kafka.cluster().settings(Map.of(), Map.of()))
        .isEqualTo(
            Map.of(
                "bootstrap.servers",
                "variable:1",
                "linger.ms",
                "2",
                "num.standby.replicas",
                "1",
                "consumer.max.poll.records",
                "5"));
    assertThat(
            govern(environment, "--bootstrap-server", "flag:1").kafka.cluster().bootstrapServers())
        .isEqualTo("flag:1");
  }

  @Test
  void switchesAndListsCanBeSetAndOverruled() throws IOException {
    String file = file("fleetgov.robust=TRUE", "fleetgov.public-key=old key.pub, new.pub");

    GovernCommand set = govern(Map.of(), "--config", file);
    assertThat(set.robust.robust).isTrue();
    assertThat(set.trust.publicKeys).containsExactly(Path.of("old key.pub"), Path.of("new.pub"));
    assertThat(govern(Map.of("FLEETGOV_ROBUST", "false"), "--config", file).robust.robust)
        .isFalse();
    GovernCommand overruled =
        govern(Map.of(), "--config", file, "--robust=false", "--public-key", "only.pub");
    assertThat(overruled.robust.robust).isFalse();
    assertThat(overruled.trust.publicKeys).containsExactly(Path.of("only.pub"));
  }

  @ParameterizedTest
  @CsvSource({
    "fleetgov.thread=2, is not a setting",
    "fleetgov.collect.threads=2, is not a setting",
    "fleetgov.gvern.threads=2, is not a setting",
    "fleetgov.threads=many, not an int",
    "fleetgov.threads=, no value",
    "fleetgov.label-share=5, must be from 0 to 1",
    "fleetgov.robust=yes, true or false",
    "fleetgov.out=model.json, only be given as a flag",
    "fleetgov.allow-unsigned=false, another value above",
    "lingr.ms=5, not a setting of Kafka"
  })
  void aWrongLineIsRefusedBeforeKafkaIsAsked(String line, String cause) throws IOException {
    Run run =
        Run.of(
            "govern",
            "--config",
            file("fleetgov.allow-unsigned=true", "bootstrap.servers=127.0.0.1:1", line));

    assertThat(run.err()).contains("settings.properties, line 3", cause);
    assertThat(run.status()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "ssl.truststore.location=missing.pem, there is no file missing.pem",
    "sasl.mechanism=GSSAPI, check sasl.mechanism",
    "sasl.jaas.config=NoSuchModule required;, NoSuchModule",
    "sasl.jaas.config=M required password=\"Hun\"ter2\";, mis-written"
  })
  void securitySettingsThatCannotWorkAreBadInput(String line, String cause) throws IOException {
    Run run =
        Run.of(
            "topics",
            "--config",
            file(
                "bootstrap.servers=127.0.0.1:1",
                "security.protocol=SASL_SSL",
                "sasl.mechanism=PLAIN",
                "sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username=\"u\" password=\"p\";",
                line));

    assertThat(run.err()).hasLineCount(1).contains(cause).doesNotContain("ter2");
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void anUnknownVariableIsRefusedButNotThoseOfKubernetesNorForHelp() {
    assertThat(Run.in(Map.of("FLEETGOV_TREADS", "2"), "govern").err())
        .contains("FLEETGOV_TREADS", "not a setting");
    assertThat(Run.in(Map.of("FLEETGOV_TREADS", "2"), "govern", "--help").status()).isZero();
    assertThat(
            govern(
                    Map.of(
                        "FLEETGOV_PORT",
                        "tcp://127.0.0.1:80",
                        "FLEETGOV_KAFKA_SERVICE_HOST",
                        "h",
                        "FLEETGOV_PORT_80_TCP_ADDR",
                        "h",
                        "FLEETGOV_LOG",
                        "INFO"))
                .kafka
                .cluster()
                .settings(Map.of(), Map.of()))
        .containsOnlyKeys("bootstrap.servers");
  }

  private String file(String... lines) throws IOException {
    return Files.write(folder.resolve("settings.properties"), List.of(lines)).toString();
  }

  private static GovernCommand govern(Map<String, String> environment, String... flags) {
    return (GovernCommand)
        parse(environment, Stream.concat(Stream.of("govern"), Stream.of(flags)).toList());
  }

  /** The command, with its flags filled in. */
  static Object parse(Map<String, String> environment, List<String> args) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return Main.parse(args.toArray(String[]::new), environment, nowhere, nowhere)
        .subcommand()
        .commandSpec()
        .userObject();
  }
}
