package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.fleetgov.lab.internal.Rehearsal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A command in a process of its own, started as users start it. */
public final class ServiceProcess implements AutoCloseable {
  public static final Path ROOT =
      Path.of(System.getProperty("fleetgov.root", "..")).toAbsolutePath();
  public static final Duration PATIENCE = Duration.ofMinutes(5);

  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final AtomicInteger STARTS = new AtomicInteger();

  private final Process process;
  private final Path out;
  private final Path log;

  /** It runs in {@code folder}, which also gets its output, on a {@link BriefJvm}. */
  public ServiceProcess(Path folder, Map<String, String> environment, Object... arguments) {
    this(
        ROOT.resolve("fleetgov"),
        BriefJvm.optionsFor(String.valueOf(arguments[0]), folder),
        folder,
        environment,
        arguments);
  }

  /** The same on the JVM that the launcher chooses. */
  public ServiceProcess(
      Path launcher, Path folder, Map<String, String> environment, Object... arguments) {
    this(launcher, "", folder, environment, arguments);
  }

  private ServiceProcess(
      Path launcher,
      String javaOptions,
      Path folder,
      Map<String, String> environment,
      Object[] arguments) {
    String name = STARTS.incrementAndGet() + "-" + arguments[0];
    out = folder.resolve(name + ".out");
    log = folder.resolve(name + ".log");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(launcher), Arrays.stream(arguments))
                    .map(String::valueOf)
                    .toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(log.toFile());
    builder.environment().keySet().removeIf(variable -> variable.startsWith("FLEETGOV_"));
    // What a killed process leaves behind then goes with the test's folder.
    builder.environment().put("FLEETGOV_JAVA_OPTS", "-Djava.io.tmpdir=. " + javaOptions);
    builder.environment().putAll(environment);
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs a command to its end. */
  static Run run(Path folder, Map<String, String> environment, Object... arguments)
      throws Exception {
    try (ServiceProcess command = new ServiceProcess(folder, environment, arguments)) {
      return command.awaitEnd();
    }
  }

  /** The same for {@code bench} or {@code study}, as a {@link Rehearsal}. */
  static Run rehearse(Path folder, Object... arguments) throws Exception {
    String options =
        String.join(" ", BriefJvm.optionsIn(folder)) + " -D" + Rehearsal.PROPERTY + "=true";
    return run(folder, Map.of("FLEETGOV_JAVA_OPTS", options), arguments);
  }

  public static void until(String what, Callable<Boolean> condition) {
    await(what)
        .atMost(PATIENCE)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(200))
        .until(condition);
  }

  public long pid() {
    return process.pid();
  }

  public String log() throws IOException {
    return Files.readString(log);
  }

  public String out() throws IOException {
    return Files.readString(out);
  }

  public void requireAlive() throws IOException {
    if (!process.isAlive()) {
      throw new AssertionError(log + " ended with " + process.exitValue() + ":\n" + log());
    }
  }

  /** The first address that it has logged: that of its metrics, or its dashboard. */
  public String url() throws IOException {
    Pattern address = Pattern.compile("http://127\\.0\\.0\\.1:\\d+/");
    if (!address.matcher(log()).find()) {
      until(
          "an address in " + log,
          () -> {
            requireAlive();
            return address.matcher(log()).find();
          });
    }
    return address.matcher(log()).results().findFirst().orElseThrow().group();
  }

  public static HttpResponse<String> get(String url) throws Exception {
    return HTTP.send(
        HttpRequest.newBuilder(URI.create(url)).timeout(Duration.ofMinutes(1)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  public HttpResponse<String> ask(String path) throws Exception {
    requireAlive();
    return get(url() + path);
  }

  public boolean isReady() throws Exception {
    return ask("health/ready").statusCode() == 200;
  }

  public ServiceProcess awaitReady() {
    until("readiness in " + log, this::isReady);
    return this;
  }

  /** The sum of the series that begin so, of which there must be one. */
  public double metric(String name) throws Exception {
    return ask("metrics")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .reduce(Double::sum)
        .orElseThrow(() -> new AssertionError("no metric " + name));
  }

  public Run awaitEnd() throws IOException, InterruptedException {
    assertThat(process.waitFor(15, TimeUnit.MINUTES)).isTrue();
    return new Run(process.exitValue(), out(), log());
  }

  /** Sends SIGTERM. */
  public Run terminate() throws Exception {
    requireAlive();
    process.destroy();
    return awaitEnd();
  }

  /** The same, on which it must end with 0. */
  public Run stop() throws Exception {
    Run run = terminate();
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
