package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.mqtt.Mosquitto;
import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.summary.SummaryTopic;
import io.fleetgov.onboard.OnBoardClient;
import io.fleetgov.producers.internal.mqtt.MqttFleet;
import io.fleetgov.schemas.Topics;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialAlteration;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntryFilter;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePatternFilter;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The loop over TLS and SCRAM, with a user for each service and the manual's ACLs alone. */
class SecuredIT extends OnBroker {
  private static final String SECRET = "tr0ub4dor";
  private static final List<String> USERS =
      List.of(
          "topics", "vehicle", "govern", "collect", "train", "dashboard", "gateway", "operator");

  private final List<ServiceProcess> started = new ArrayList<>();
  private List<Integer> ports;

  /** The test itself comes in by the plain listener, as the broker does. */
  @Override
  Map<String, String> brokerSettings() {
    try {
      ports = Ports.free(3);
      keytool("-genkeypair", "-keyalg", "EC", "-dname", "CN=test", "-ext", "SAN=ip:127.0.0.1");
      keytool("-exportcert", "-rfc", "-file", "ca.pem");
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
    String listeners =
        "PLAINTEXT://127.0.0.1:" + ports.get(0) + ",SASL_SSL://127.0.0.1:" + ports.get(1);
    return Map.of(
        "listeners", listeners + ",CONTROLLER://127.0.0.1:" + ports.get(2),
        "advertised.listeners", listeners,
        "controller.quorum.voters", "1@127.0.0.1:" + ports.get(2),
        "listener.security.protocol.map",
            "PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT",
        "sasl.enabled.mechanisms", "SCRAM-SHA-512",
        "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config",
            "org.apache.kafka.common.security.scram.ScramLoginModule required;",
        "ssl.keystore.location", folder.resolve("broker.p12").toString(),
        "ssl.keystore.password", "broker-store",
        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
        "super.users", "User:ANONYMOUS");
  }

  @BeforeEach
  void makeUsers() throws IOException {
    int acls = Acls.documented().size();
    try (Admin admin = cluster.newAdmin()) {
      AdminCalls.await(admin.deleteTopics(TopicLayout.NAMES).all());
      ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
      AdminCalls.await(
          admin
              .alterUserScramCredentials(
                  USERS.stream()
                      .<UserScramCredentialAlteration>map(
                          user -> new UserScramCredentialUpsertion(user, scram, SECRET + user))
                      .toList())
              .all());
      AdminCalls.await(admin.createAcls(Acls.documented()).all());
      until(
          () -> AdminCalls.await(admin.describeAcls(AclBindingFilter.ANY).values()).size() == acls);
    }
    Files.write(
        folder.resolve("client.properties"),
        List.of(
            "bootstrap.servers=127.0.0.1:" + ports.get(1),
            "security.protocol=SASL_SSL",
            "sasl.mechanism=SCRAM-SHA-512",
            "ssl.truststore.type=PEM",
            "ssl.truststore.location=" + folder.resolve("ca.pem"),
            "fleetgov.public-key=" + folder.resolve("fleet.pub"),
            "fleetgov.signing-key=" + folder.resolve("fleet.key"),
            "fleetgov.metrics-port=0"));
  }

  @Test
  void theLoopTrainsAndPromotesAModelWithTheListedRightsAndLogsNoPassword() throws Exception {
    assertRefused(as("collect", "collect"), "run 'fleetgov topics' as an administrator");
    assertThat(
            as("topics", "topics", "--partitions", 2, "--json")
                .json()
                .at("/topics/0/partitions")
                .asInt())
        .isEqualTo(2);
    ServiceProcess governor = start("govern", "govern");
    start("collect", "collect", "--interval", 2, "--max-rows", 5_000);
    start(
        "train",
        "train",
        "--shadow-samples",
        1000,
        "--canary-samples",
        200,
        "--canary-share",
        0.3,
        "--stage-time",
        0,
        "--learners=lm",
        "--hidden-units=6",
        "--seeds=1",
        "--period",
        20);
    ServiceProcess dashboard = start("dashboard", "dashboard", "--port", 0);
    ServiceProcess fleet = start("vehicle", "fleet", "--vehicles", 20, "--json");
    started.forEach(ServiceProcess::awaitReady);
    until(() -> fleet.metric("fleetgov_model_in_service") > 0);
    long sent = fleet.stop().json().get("samples_sent").asLong();

    // With no state of its own, a governor must also read the changelogs.
    governor.stop();
    start("govern", "govern", "--state-dir", "wiped").awaitReady();
    send(Frames.atRest("broken", "trip", 1, Double.NaN));
    until(
        () ->
            as("operator", "dead-letters", "resend", "--all", "--json")
                    .json()
                    .get("records_sent")
                    .asInt()
                == 1);
    until(() -> as("operator", "report", "--json").json().get("samples_labelled").asLong() == sent);
    assertThat(as("operator", "models", "rollback", "--json").json().get("event").asText())
        .isEqualTo("rolled_back");
    assertThat(
            as("operator", "models", "export", "--out", folder.resolve("r.fgp"), "--json")
                .json()
                .get("format")
                .asText())
        .isEqualTo("package");
    until(
        () ->
            dashboard.metric("fleetgov_vehicles") == 21
                && dashboard.metric("fleetgov_frames_waiting") == 0);
    assertRefused(as("vehicle", "models", "rollback", "--to", 1), "ACLs refuse");
    assertRefused(as("dashboard", "dead-letters", "resend", "--all"), "ACLs refuse");
    for (ServiceProcess service : started) {
      assertThat(service == governor || service == fleet ? service.log() : service.stop().err())
          .contains("sasl.jaas.config = [hidden]")
          .doesNotContain(SECRET);
    }
  }

  @Test
  void theGatewayNeedsOnlyTheListedRights() throws Exception {
    Mosquitto mosquitto = opened(new Mosquitto(folder, List.of("car")));
    as("topics", "topics", "--partitions", 2, "--json").json();
    deploy(factoryModel());
    ServiceProcess gateway =
        start(
                "gateway",
                Stream.concat(Stream.of("gateway"), mosquitto.flags(mosquitto.port).stream())
                    .toArray())
            .awaitReady();
    MqttFleet fleet = opened(new MqttFleet(mosquitto.broker(), List.of("car"), SPEC, trust));
    fleet.accept(Frames.atRest("car", "trip", 10, 200));
    fleet.accept(Frames.atRest("car", "too large", 5_000, 200));

    until(() -> fleet.samples() == 5_010 && fleet.models().lineup().release() == 1);
    assertThat(gateway.stop().err()).doesNotContain(SECRET);
  }

  @Test
  void theFirstReleasesTopicsAndRightsStillServeWithOneWarningEach() throws Exception {
    as("topics", "topics", "--partitions", 2, "--json").json();
    try (Admin admin = cluster.newAdmin()) {
      AclBindingFilter onSummaries =
          new AclBindingFilter(
              new ResourcePatternFilter(ResourceType.TOPIC, SummaryTopic.NAME, PatternType.LITERAL),
              AccessControlEntryFilter.ANY);
      assertThat(AdminCalls.await(admin.deleteAcls(List.of(onSummaries)).all())).hasSize(4);
      AdminCalls.await(admin.deleteTopics(List.of(SummaryTopic.NAME)).all());
      until(() -> AdminCalls.await(admin.describeAcls(onSummaries).values()).isEmpty());
    }
    ServiceProcess governor = start("govern", "govern");
    ServiceProcess trainer = start("train", "train");
    ServiceProcess dashboard = start("dashboard", "dashboard", "--port", 0);
    started.forEach(ServiceProcess::awaitReady);

    send(Frames.atRest("car", "trip", 10, 200), Frames.atRest("van", "trip", 10, 200));

    until(() -> as("operator", "report", "--json").json().get("samples_labelled").asInt() == 20);
    until(() -> dashboard.metric("fleetgov_vehicles") == 2);
    until(() -> trainer.log().contains("decisions without summaries"));
    for (ServiceProcess service : List.of(governor, trainer, dashboard)) {
      assertThat(service.stop().err().lines())
          .filteredOn(line -> line.contains(" WARN ") && line.contains("summaries"))
          .singleElement()
          .asString()
          .contains("the ACLs do not let this user");
    }
  }

  @Test
  void aWriterWithNoRightToThePackagesStillReleasesAndAVehicleStillHears() throws Exception {
    as("topics", "topics", "--partitions", 2, "--json").json();
    deploy(factoryModel());
    deploy(quietModel());
    Properties settings = new Properties();
    try (Reader in = Files.newBufferedReader(folder.resolve("client.properties"))) {
      settings.load(in);
    }
    Map<String, Object> kafka =
        new HashMap<>(
            Map.of(
                "sasl.jaas.config",
                login("vehicle", "\"" + SECRET + "vehicle\"")
                    .get("FLEETGOV_KAFKA_SASL_JAAS_CONFIG")));
    settings.forEach((key, value) -> kafka.put((String) key, value));
    long release = 2;
    // First they may only not write, and then, as in the first release, they may not see it.
    for (AclOperation denied : List.of(AclOperation.WRITE, AclOperation.READ)) {
      try (Admin admin = cluster.newAdmin()) {
        AclBindingFilter rights =
            new AclBindingFilter(
                new ResourcePatternFilter(ResourceType.TOPIC, Topics.PACKAGES, PatternType.LITERAL),
                new AccessControlEntryFilter(null, null, denied, AclPermissionType.ANY));
        assertThat(AdminCalls.await(admin.deleteAcls(List.of(rights)).all())).isNotEmpty();
        until(() -> AdminCalls.await(admin.describeAcls(rights).values()).isEmpty());
      }
      try (OnBoardClient client =
          OnBoardClient.builder(PLANT, "car", folder.resolve(denied + ".bin"))
              .kafka(kafka)
              .publicKey(folder.resolve("fleet.pub"))
              .start()) {
        long before = release++;
        until(() -> client.release() == before);
        Run rollback =
            opened(
                    new ServiceProcess(
                        folder,
                        login("operator", "\"" + SECRET + "operator\""),
                        "models",
                        "rollback",
                        "--json"))
                .awaitEnd();

        assertThat(rollback.json().get("release").asLong()).isEqualTo(before + 1);
        assertThat(rollback.json().get("package_sent").asBoolean(true)).isFalse();
        assertThat(rollback.err()).containsOnlyOnce("has no package on fleetgov.packages");
        until(() -> client.release() == before + 1);
      }
    }
  }

  @Test
  void aWrongLoginOrCertificateGivesOneLineAndNeverThePassword() throws Exception {
    Map<String, String> wrongPassword = login("govern", "\"" + SECRET + "x\"");
    Map<String, String> misquoted = login("govern", "a " + SECRET + " b");
    Map<String, String> untrusting = new HashMap<>(login("govern", "\"" + SECRET + "govern\""));
    untrusting.put("FLEETGOV_KAFKA_BOOTSTRAP_SERVERS", "localhost:" + ports.get(1));

    for (var mistake :
        Map.of(
                "refused the login",
                wrongPassword,
                "sasl.jaas.config is mis-written",
                misquoted,
                "no TLS connection",
                untrusting)
            .entrySet()) {
      Run run = Run.in(mistake.getValue(), "collect");
      assertRefused(run, mistake.getKey());
      assertThat(run.err()).hasLineCount(1).doesNotContain(SECRET);

      Map<String, String> tracing = new HashMap<>(mistake.getValue());
      tracing.put("FLEETGOV_LOG", "TRACE");
      assertThat(opened(new ServiceProcess(folder, tracing, "topics")).awaitEnd().err())
          .contains("[hidden]", mistake.getKey())
          .doesNotContain(SECRET);
    }
  }

  private Run as(String user, Object... args) {
    return Run.in(login(user, "\"" + SECRET + user + "\""), args);
  }

  private ServiceProcess start(String user, Object... args) {
    Map<String, String> environment = new HashMap<>(login(user, "\"" + SECRET + user + "\""));
    environment.put("FLEETGOV_LOG", "INFO");
    ServiceProcess service = opened(new ServiceProcess(folder, environment, args));
    started.add(service);
    return service;
  }

  private Map<String, String> login(String user, String password) {
    return Map.of(
        "FLEETGOV_CONFIG", folder.resolve("client.properties").toString(),
        "FLEETGOV_DATA_DIR", folder.toString(),
        "FLEETGOV_KAFKA_SASL_JAAS_CONFIG",
            "org.apache.kafka.common.security.scram.ScramLoginModule required username=\""
                + user
                + "\" password="
                + password
                + ";");
  }

  private void keytool(String... args) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
    Collections.addAll(command, args);
    Collections.addAll(command, "-keystore", "broker.p12", "-storepass", "broker-store");
    assertThat(new ProcessBuilder(command).directory(folder.toFile()).start().waitFor()).isZero();
  }
}
