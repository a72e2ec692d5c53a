package io.fleetgov.logs.internal.files;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.DecisionBatch;
import io.fleetgov.core.Governor;
import io.fleetgov.core.Governors;
import io.fleetgov.core.Plant;
import io.fleetgov.core.SampleBatch;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.logs.internal.table.Progress;
import io.fleetgov.logs.internal.table.ReadOptions;
import io.fleetgov.logs.internal.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** Reads files as the commands do, with settings such as "unit.speed=mph". */
public final class Reading {
  public static final Plant PLANT = new AirPathPlant();
  public static final Path LOGS = Path.of("src/test/resources/logs");
  static final Path FORMS = Path.of("src/test/resources/forms");

  static final Path FAULTS = Path.of("src/test/resources/faults");

  /** The first 40 rows of steps.csv, as asammdf, SciPy and Arrow write them. */
  static final Path FOREIGN = Path.of("src/test/resources/foreign");

  /** The run that most fixtures are cut from. */
  static final List<LogSample> STEPS = log(LOGS.resolve("steps.csv")).samples();

  private static final Governor PRG = Governors.prg(PLANT);

  record Log(FileSummary summary, StateSource source, List<LogSample> samples) {
    long count(String detail) {
      return summary.details().get(detail).longValue();
    }
  }

  private Reading() {}

  public static Table table(Path file, String... settings) {
    Map<String, String> byKey = new HashMap<>();
    Arrays.stream(settings)
        .filter(Objects::nonNull)
        .flatMap(text -> Stream.of(text.split(" & ", -1)))
        .map(text -> text.split("=", 2))
        .forEach(parts -> byKey.put(parts[0], parts[1]));
    return new Table(file, ReadOptions.parse(byKey, PLANT), Progress.NONE);
  }

  static ProfileFile profile(Path file, String... settings) {
    try (Table table = table(file, settings)) {
      return new ProfileFile(table, LoadFollowing.DEFAULT, PLANT.spec().window());
    }
  }

  static Log log(Path file, String... settings) {
    try (Table table = table(file, settings)) {
      List<LogSample> samples = new ArrayList<>();
      TelemetryLog log = new TelemetryLog(table);
      return new Log(log.read(samples::add), log.stateSource(), samples);
    }
  }

  static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  /** "~" ends a line. */
  static Path write(Path folder, String text) throws IOException {
    return Files.writeString(folder.resolve("table.csv"), text.replace('~', '\n'));
  }

  static double[] numbers(LogSample sample) {
    double[] x = sample.state();
    return new double[] {
      sample.timeS(), x[0], x[1], x[2], x[3], sample.previousA(), sample.demandA()
    };
  }

  /** The PRG's command for each sample. */
  static double[] labels(List<LogSample> samples) {
    SampleBatch batch = new SampleBatch(PLANT.spec(), samples.size());
    batch.setSize(samples.size());
    for (int i = 0; i < samples.size(); i++) {
      batch.set(i, samples.get(i).state(), samples.get(i).previousA(), samples.get(i).demandA());
    }
    DecisionBatch decisions = new DecisionBatch(PLANT.spec(), samples.size());
    PRG.decide(batch, decisions);
    return Arrays.copyOf(decisions.command(), samples.size());
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  static String pick(Random random, String... options) {
    return options[random.nextInt(options.length)];
  }
}
