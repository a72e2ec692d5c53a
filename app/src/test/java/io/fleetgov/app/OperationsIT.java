package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.app.ecu.Tools;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.Plant;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.infra.internal.TopicLayout;
import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.Sender;
import io.fleetgov.kafka.internal.TopicDefaults;
import io.fleetgov.kafka.internal.TopicReader;
import io.fleetgov.logs.internal.files.ParameterFile;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.stream.internal.Backlog;
import io.fleetgov.stream.internal.StreamGovernor;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;

/** What operators use: metrics, topics, dead letters, and telemetry from another language. */
class OperationsIT extends OnBroker {
  private static final Pattern METRIC = Pattern.compile("\\b(?:fleetgov|jvm)_[a-z_]+");

  @Test
  void metricsAgreeWithTheReportAndHaveAllThatGrafanaAsksFor() throws Exception {
    deploy(factoryModel());
    ServiceProcess governor = launch("govern", "--public-key", "fleet.pub", "--metrics-port", 0);
    List<ServiceProcess> services =
        List.of(governor, launch("collect", "--metrics-port", 0), launch("dashboard", "--port", 0));
    services.forEach(ServiceProcess::awaitReady);
    Fleet fleet = new Fleet(3);
    fleet.drive(300);
    send(Frames.atRest("broken", "trip", 1, Double.NaN));
    fleet.awaitDecisions();
    until(() -> report().get("samples_decided").asInt() == 900);

    assertThat(governor.metric("fleetgov_samples_total")).isEqualTo(900);
    assertThat(governor.metric("fleetgov_dead_letters_total{reason=\"non_finite\"}")).isEqualTo(1);
    assertThat(governor.metric("fleetgov_release")).isEqualTo(1);
    assertThat(governor.metric("fleetgov_partitions")).isEqualTo(4);
    assertThat(
            Math.sqrt(
                governor.metric("fleetgov_gap_squares_total{of=\"nominal\"}")
                    / governor.metric("fleetgov_active_samples_total")))
        .isCloseTo(report().at("/models/0/nominal_rmse_a").asDouble(), within(1e-9));
    StringBuilder scraped = new StringBuilder();
    for (ServiceProcess service : services) {
      scraped.append(service.ask("metrics").body());
    }
    assertThat(scraped).doesNotContain("sim-0001", "broken");
    assertThat(metricsIn(scraped))
        .containsAll(
            metricsIn(
                Files.readString(ServiceProcess.ROOT.resolve("infra/grafana/fleetgov.json"))));

    stopBroker();
    // It gives up only after a time, which passes while the services notice the outage.
    CompletableFuture<Run> starting =
        CompletableFuture.supplyAsync(
            () -> Run.of("collect", "--bootstrap-server", cluster.bootstrapServers()));
    for (ServiceProcess service : services) {
      until(() -> service.ask("health/ready").body().contains("Kafka does not answer"));
      assertThat(service.ask("health/live").statusCode()).isEqualTo(200);
    }
    for (ServiceProcess service : services) {
      assertThat(service.stop().err()).containsOnlyOnce("has stopped answering");
    }
    Run unreachable = starting.get();
    assertThat(unreachable.err())
        .hasLineCount(1)
        .contains("no answer from Kafka at " + cluster.bootstrapServers());
    assertThat(unreachable.status()).isEqualTo(1);
  }

  @Test
  void aStopWithoutKafkaSaysWhatWasLostAndAnotherClusterEndsAService() throws Exception {
    ServiceProcess fleet =
        launch("fleet", "--vehicles", 2, "--allow-unsigned", "--metrics-port", 0).awaitReady();
    ServiceProcess governor =
        launch("govern", "--allow-unsigned", "--metrics-port", 0).awaitReady();
    int port = stopBroker();
    ServiceProcess starting = launch("collect", "--metrics-port", 0);
    assertThat(starting.ask("health/ready").body()).contains("starting");
    starting.stop();

    assertThat(fleet.terminate().err())
        .contains("did not take a record")
        .doesNotContain("by force");
    opened(new EmbeddedBroker(folder.resolve("another"), port));
    assertThat(governor.awaitEnd())
        .matches(run -> run.status() == 1 && run.err().contains("is now another cluster"));
  }

  @Test
  void lettersOfAMisconfiguredGovernorAreSentAgainAndDecidedOnce() throws Exception {
    Plant warmer =
        ParameterFile.read(
            Files.writeString(folder.resolve("plant.txt"), "stack_temperature_k = 345"));
    StreamGovernor wrong = governor(StateEstimation.direct(warmer), "wrong", 1);
    TelemetryFrame car = Frames.atRest("car", "trip", 7, 200);
    send(car, Frames.atRest("bus", "trip", 5, 200), car);
    Sender raw = opened(new Sender(cluster));
    raw.sendBytes(Topics.TELEMETRY, null, null);
    until(() -> run("dead-letters", "list").json().get("dead_letters").asInt() == 4);
    close(wrong);

    JsonNode listed = run("dead-letters", "list", "--key", "car", "--limit", 1).json();
    assertThat(listed.get("dead_letters").asInt()).isEqualTo(2);
    assertThat(listed.get("latest"))
        .singleElement()
        .matches(row -> row.get("detail").asText().contains(SPEC.parameterHash()));
    String id = listed.at("/latest/0/id").asText();
    run("dead-letters", "export", id, "--out", folder.resolve("car.bin")).json();
    assertThat(folder.resolve("car.bin")).hasBinaryContent(Wire.TELEMETRY.encode(car));
    assertRefused(run("dead-letters", "resend", id, "999"), "no dead letter '999'");
    assertRefused(run("dead-letters", "resend"), "--all");
    assertThat(Backlog.frames(cluster)).isZero();

    governor("right", 1);
    assertThat(
            counts(
                run("dead-letters", "resend", "--all", "--reason", "unknown_plant").json(),
                "records_sent",
                "samples_sent",
                "letters_repeated"))
        .containsExactly(2, 12, 1);
    assertThat(counts(run("dead-letters", "resend", id).json(), "samples_sent")).containsExactly(7);
    assertThat(
            counts(
                run("dead-letters", "resend", "--all", "--reason", "undecodable").json(),
                "records_sent"))
        .containsExactly(1);
    until(
        () ->
            counts(report(), "samples_decided", "samples_duplicate", "dead_letters")
                .equals(List.of(12, 7, 5)));
  }

  @Test
  void topicsAreMadeAsAskedAndNeverChanged() throws Exception {
    try (Admin admin = cluster.newAdmin()) {
      AdminCalls.await(admin.deleteTopics(TopicLayout.NAMES).all());
      until(() -> AdminCalls.await(admin.listTopics().names()).isEmpty());
    }
    ServiceProcess dashboard = launch("dashboard", "--port", 0).awaitReady();
    assertThat(dashboard.ask("api/fleet").body()).contains("\"phase\":\"no_topics\"");
    assertRefused(run("topics", "--replication", 3), "--replication");

    JsonNode made = run("topics", "--partitions", 7, "--retention", 3600).json();
    assertThat(counts(made.at("/topics/0"), "partitions", "replicas", "min_in_sync", "retention_s"))
        .containsExactly(7, 1, 1, 3600);
    assertThat(made.at("/topics/5/cleanup").asText()).isEqualTo("compact");
    assertThat(run("topics", "--partitions", 9).json()).isEqualTo(made);
    until(() -> dashboard.ask("api/fleet").body().contains("\"phase\":\"live\""));
  }

  @Test
  void thePythonExampleIsDecidedOnThePartitionThatJavaWouldChoose() throws Exception {
    String python = Tools.python(folder, "avro, confluent_kafka");
    governor("state", 1);
    for (String vehicle : List.of("truck-17", "bus-3", "car-9", "van-4")) {
      Tools.run(
          folder,
          python,
          ServiceProcess.ROOT.resolve("examples/send_telemetry.py"),
          cluster.bootstrapServers(),
          vehicle);
    }

    until(() -> report().get("samples_labelled").asInt() == 200);
    assertThat(counts(report(), "samples_rejected", "command_violations", "applied_violations"))
        .containsOnly(0);
    try (TopicReader telemetry = new TopicReader(cluster, Topics.TELEMETRY)) {
      telemetry.readToEnd(
          record ->
              assertThat(record.partition())
                  .isEqualTo(
                      Utils.toPositive(Utils.murmur2(record.key())) % TopicDefaults.PARTITIONS));
    }
  }

  private static List<String> metricsIn(CharSequence text) {
    return METRIC.matcher(text).results().map(match -> match.group()).distinct().toList();
  }
}
