package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fleetgov.app.internal.dashboard.Dashboard;
import io.fleetgov.app.internal.monitor.Monitor;
import io.fleetgov.app.internal.web.WebServer;
import io.fleetgov.avro.Stage;
import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogEntry;

/** The dashboard on a real broker, and its page in a real browser. */
class DashboardIT extends OnBroker {
  private static final String ODD_ID = "<img src=x onerror=alert(1)> &#/é";

  private ChromeDriver browser;

  @Test
  void thePageFollowsAFleetFromNothingAndSaysWhenItIsCutOff() throws Exception {
    browser = Browser.open(folder);
    opened(browser::quit);
    int port = Ports.free();
    Dashboard dashboard = dashboard(port);
    browser.get(dashboard.url());
    awaitText("empty", "Is anything unsafe? Not known yet.", "No telemetry has been decided yet");
    // The tables are folded, and folded text cannot be seen.
    browser.executeScript(
        "for (const each of document.querySelectorAll('details')) each.open = true");
    show("Models", "no-models", "No model has been released");
    show("Dataset", "no-dataset", "No dataset has been announced");
    show("Vehicle", "no-vehicle", "No vehicle is chosen");

    deploy(factoryModel());
    publish(draft -> draft.enter(quietModel(), Stage.SHADOW, "a <b>bold</b> try"));
    Fleet fleet = new Fleet(6);
    fleet.drive(600);
    sendTrouble();
    show("Fleet", "waiting", "no governor is running, with 74 frames waiting");
    governor("state", 2);
    builder();
    awaitText(
        "fleet",
        "Is anything unsafe? Yes. A limit was broken in 20 of 3,620 samples.",
        "Find out why '" + ODD_ID + "' broke a limit.",
        "3,620 Samples decided",
        "1 NON_FINITE",
        "demand_a is NaN",
        "20 Past a limit",
        "3 Supervisor took over",
        "8 of 8");
    assertThat(browser.findElements(By.cssSelector("#trouble a")))
        .map(link -> link.getText())
        .startsWith(ODD_ID, "broken");

    browser.findElement(By.id("search")).sendKeys("IMG");
    awaitText("search", "1 of 1");
    click(By.cssSelector("#trouble a"));
    awaitText(
        "violation", "in 20 of 20 samples", "around its last violation", "applied by the vehicle");
    assertThat(browser.findElements(By.cssSelector("#view-vehicle canvas"))).hasSize(4);
    click(By.id("vehicle-switch"));
    awaitText(
        "vehicle",
        ODD_ID,
        "its latest samples",
        "Compressor map",
        "surge line",
        "starvation limit");
    show(
        "Models",
        "models",
        "model 2 enters the shadow",
        "a <b>bold</b> try",
        "beside model 1",
        "of 20000 samples");
    show("Dataset", "dataset", "to train on", "rising starvation");
    assertThat(browser.manage().logs().get("browser").getAll()).map(LogEntry::getMessage).isEmpty();

    int brokerPort = stopBroker();
    awaitText("no-kafka", "Kafka does not answer");
    startBroker(brokerPort);
    send(Frames.atRest("img-late", "trip", 5, 200));
    show("Fleet", "back", "3,625 Samples decided", "img-late");
    close(dashboard);
    awaitText("no-server", "server does not answer", "3,625 Samples decided");
    dashboard(port);
    until(() -> browser.findElement(By.id("link")).getText().equals("live"));
    awaitText("restarted", "3,625 Samples decided");
  }

  @Test
  void withTwoGovernorsItsFiguresAreTheReportsAlsoAfterARestart() throws Exception {
    deploy(factoryModel());
    publish(draft -> draft.enter(quietModel(), Stage.SHADOW, "test"));
    Dashboard first = dashboard(0);
    governor("a", 1);
    governor("b", 1);
    Fleet fleet = new Fleet(12);
    fleet.drive(400);
    sendTrouble();
    until(
        () ->
            view(first, "fleet").get("samples_decided").asInt() == 4_820
                && view(first, "fleet").get("dead_letters").asInt() == 1);
    until(() -> report().get("samples_labelled").asInt() == 4_820);
    JsonNode report = report();
    JsonNode list = run("models", "list", "--public-key", folder.resolve("fleet.pub")).json();
    JsonNode stages = list.get("candidates");
    assertThat(List.of(report.at("/verdict/0").asText(), list.at("/verdict/0").asText()))
        .allMatch(line -> line.contains("Yes. A limit was broken in 20 of 4,820 samples."));
    assertThat(list.at("/verdict/1")).isEqualTo(report.at("/verdict/1"));

    for (Dashboard dashboard : List.of(first, dashboard(0))) {
      until(() -> dashboard.whyNotReady().isEmpty());
      String[] names = {
        "samples_decided",
        "samples_labelled",
        "samples_rejected",
        "dead_letters",
        "command_violations",
        "applied_violations"
      };
      assertThat(counts(view(dashboard, "fleet"), names)).isEqualTo(counts(report, names));
      JsonNode models = view(dashboard, "models");
      assertThat(models.get("adoption")).isEqualTo(report.get("adoption"));
      assertThat(models.get("candidates")).isEqualTo(stages);
      assertThat(models.get("comparisons")).hasSameSizeAs(report.get("comparisons"));
      int last = models.get("comparisons").size() - 1;
      assertAgrees(models.at("/served/0"), report.at("/models/0"));
      assertAgrees(
          models.at("/comparisons/" + last + "/model"),
          report.at("/comparisons/" + last + "/model"));
      assertAgrees(
          models.at("/comparisons/" + last + "/in_service"),
          report.at("/comparisons/" + last + "/in_service"));
      assertThat(view(dashboard, "vehicle?id=sim-0007").at("/trace/vehicles/0/time_s"))
          .hasSize(400);
    }
  }

  @Test
  void tenThousandVehiclesMakeAShortAnswerWithTheWorstFirst() throws Exception {
    governor("state", 2);
    send(
        IntStream.range(0, 10_000)
            .mapToObj(i -> Frames.atRest("v" + i, "trip", 2, 150))
            .toArray(TelemetryFrame[]::new));
    sendTrouble();
    Dashboard dashboard = dashboard(0);
    until(() -> view(dashboard, "fleet").get("vehicles_heard").asInt() == 10_002);

    assertThat(ServiceProcess.get(dashboard.url() + "api/fleet").body()).hasSizeLessThan(20_000);
    assertThat(ServiceProcess.get(dashboard.url() + "api/models").body()).hasSizeLessThan(20_000);
    assertThat(view(dashboard, "fleet").at("/vehicles/0/vehicle_id").asText()).isEqualTo(ODD_ID);
    assertThat(view(dashboard, "fleet?search=v9999").get("vehicles")).hasSize(1);
    assertThat(view(dashboard, "vehicle?id=v9999").at("/trace/vehicles/0/command_a")).hasSize(2);
  }

  @Test
  void itOnlyAnswersReadsThatAreMeantForIt() throws Exception {
    int port = URI.create(dashboard(0).url()).getPort();

    assertThat(statusLine(port, "GET /", "localhost:" + port)).contains("200");
    assertThat(statusLine(port, "POST /api/fleet", "localhost")).contains("405");
    assertThat(statusLine(port, "GET /../logback.xml", "127.0.0.1")).contains("404");
    assertThat(statusLine(port, "GET /api/fleet", "rebound.example")).contains("403");
    assertThatThrownBy(() -> dashboard(port))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--port");
  }

  /** A vehicle that applies far too much current, and one whose frame is refused. */
  private void sendTrouble() {
    TelemetryFrame reckless = Frames.atRest(ODD_ID, "trip", 20, 250);
    reckless.setAppliedA(reckless.getDemandA());
    send(reckless, Frames.atRest("broken", "trip", 3, Double.NaN));
  }

  private Dashboard dashboard(int port) {
    return opened(
        new Dashboard(
            cluster,
            PLANT,
            trust,
            new Dashboard.Settings(WebServer.LOOPBACK, port, Duration.ofMinutes(10)),
            opened(new Monitor())));
  }

  private static JsonNode view(Dashboard dashboard, String path) throws Exception {
    return new ObjectMapper()
        .readTree(ServiceProcess.get(dashboard.url() + "api/" + path).body())
        .required("view");
  }

  private static void assertAgrees(JsonNode shown, JsonNode reported) {
    assertThat(shown.required("active_samples").asInt()).isPositive();
    shown.forEachEntry(
        (name, value) ->
            assertThat(value.asDouble())
                .as(name)
                .isCloseTo(reported.required(name).asDouble(), within(1e-9)));
  }

  private void show(String tab, String picture, String... texts) throws IOException {
    click(By.linkText(tab));
    awaitText(picture, texts);
  }

  /** The page may draw the element anew between finding and clicking it. */
  private void click(By element) {
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreException(org.openqa.selenium.StaleElementReferenceException.class)
        .untilAsserted(() -> browser.findElement(element).click());
  }

  /** Leaves a picture in target/screenshots, to be looked at after a change to the page. */
  private void awaitText(String picture, String... texts) throws IOException {
    await()
        .atMost(Duration.ofMinutes(3))
        .untilAsserted(
            () ->
                assertThat(
                        browser.findElement(By.tagName("body")).getText().replaceAll("\\s+", " "))
                    .contains(texts)
                    .doesNotContain("undefined", "Invalid", "[object"));
    Files.write(
        Files.createDirectories(Path.of("target/screenshots")).resolve(picture + ".png"),
        browser.getScreenshotAs(OutputType.BYTES));
  }

  private static String statusLine(int port, String request, String host) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket
          .getOutputStream()
          .write(
              (request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8)
          .lines()
          .findFirst()
          .orElseThrow();
    }
  }
}
