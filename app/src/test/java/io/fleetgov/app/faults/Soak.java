package io.fleetgov.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.kafka.internal.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Watches the memory of some processes. It needs Linux, and a JDK's jcmd. */
final class Soak {
  private static final int READINGS = 21;

  /** The lowest of this many readings stands for each end, since buffers come and go. */
  private static final int AT_EACH_END = 5;

  private Soak() {}

  /** Returns a row for each process, with all its readings. */
  static List<Figures> watch(Map<String, ServiceProcess> processes, Duration time)
      throws Exception {
    Map<String, List<Long>> heapsKb = new TreeMap<>();
    Map<String, List<Long>> residentsKb = new TreeMap<>();
    Instant start = Instant.now();
    for (int reading = 0; reading < READINGS; reading++) {
      Instant due = start.plus(time.multipliedBy(reading).dividedBy(READINGS - 1));
      Worker.pause(Duration.ofMillis(Math.max(0, Duration.between(Instant.now(), due).toMillis())));
      for (var process : processes.entrySet()) {
        // A round holds its rows, and says nothing of what stays.
        ServiceProcess.until(
            "a pause in training",
            () -> !process.getValue().ask("metrics").body().contains("\nfleetgov_training 1"));
        heapsKb
            .computeIfAbsent(process.getKey(), name -> new ArrayList<>())
            .add(liveHeapKb(process.getValue().pid()));
        residentsKb
            .computeIfAbsent(process.getKey(), name -> new ArrayList<>())
            .add(residentKb(process.getValue().pid()));
      }
    }
    return processes.keySet().stream()
        .map(
            name ->
                new Figures()
                    .with("service", name)
                    .withAll(ends("heap", heapsKb.get(name)))
                    .withAll(ends("resident", residentsKb.get(name))))
        .toList();
  }

  /** Flat is a tenth more at most, and 5 MB for a small heap. */
  static void requireFlat(Figures row) {
    JsonNode json = row.toJson();
    for (String kind : List.of("heap", "resident")) {
      assertThat(json.get(kind + "_last_mb").asDouble())
          .as("%s of %s", kind, json)
          .isLessThan(1.1 * json.get(kind + "_first_mb").asDouble() + 5);
    }
  }

  private static Figures ends(String kind, List<Long> readingsKb) {
    return new Figures()
        .with(kind + "_first_mb", Collections.min(readingsKb.subList(0, AT_EACH_END)) / 1e3)
        .with(
            kind + "_last_mb",
            Collections.min(readingsKb.subList(READINGS - AT_EACH_END, READINGS)) / 1e3)
        .withValues(kind + "_kb", readingsKb);
  }

  /** The histogram comes after a full collection. */
  private static long liveHeapKb(long pid) throws Exception {
    Process jcmd =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                "" + pid,
                "GC.class_histogram")
            .redirectErrorStream(true)
            .start();
    return number("Total +\\d+ +(\\d+)", new String(jcmd.getInputStream().readAllBytes(), UTF_8))
        / 1_000;
  }

  private static long residentKb(long pid) throws IOException {
    return number("VmRSS:\\s+(\\d+)", Files.readString(Path.of("/proc", "" + pid, "status")))
        * 1_024
        / 1_000;
  }

  private static long number(String pattern, String text) {
    return Long.parseLong(
        Pattern.compile(pattern)
            .matcher(text)
            .results()
            .findFirst()
            .orElseThrow(() -> new AssertionError(text))
            .group(1));
  }
}
