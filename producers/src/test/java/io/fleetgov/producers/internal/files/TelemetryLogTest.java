package io.fleetgov.producers.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.producers.internal.table.ReadOptions;
import io.fleetgov.producers.internal.table.Table;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import org.junit.jupiter.api.Test;

class TelemetryLogTest {
  private static final Path LOGS = Path.of("src/test/resources/logs");

  private Path scratch;

  @AfterProperty
  void deleteScratch() throws IOException {
    Files.delete(scratch);
  }

  @Test
  void aSpreadsheetsExportHoldsTheSameSamples() {
    List<LogSample> clean = samples(LOGS.resolve("steps.csv"));
    List<LogSample> exported = samples(LOGS.resolve("steps-spreadsheet.csv"));
    assertThat(exported).hasSize(300);
    for (int i = 0; i < clean.size(); i++) {
      // The export has 12 digits.
      assertThat(numbers(exported.get(i))).containsExactly(numbers(clean.get(i)), within(1e-5));
    }
  }

  @Test
  void badRowsAreCountedByLineAndTheRestGoOn() {
    List<LogSample> samples = new ArrayList<>();
    FileSummary summary =
        new TelemetryLog(new Table(LOGS.resolve("steps-damaged.csv"), ReadOptions.NONE))
            .read(samples::add);

    assertThat(summary.rows()).isEqualTo(281);
    assertThat(samples)
        .filteredOn(sample -> sample.problem() != null)
        .extracting(sample -> sample.row().line())
        .containsExactly(32L, 42L, 52L);
    assertThat(samples).filteredOn(LogSample::repeat).hasSize(1);
    assertThat(samples.get(30).state()[0]).isNaN();
  }

  @Property(tries = 150, seed = "1")
  void oneTableReadsTheSameInAnyDialect(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    double[][] table = new double[2 + random.nextInt(5)][];
    Arrays.setAll(table, row -> random.doubles(7, -1e6, 1e6).toArray());
    String vehicleId = pick(random, "car", "B\u00fcs; \"7\", east", "#7", "=1+1", "two\nlines");

    List<LogSample> samples = samples(write(inRandomDialect(random, vehicleId, table)));

    assertThat(samples).extracting(LogSample::vehicleId).containsOnly(vehicleId);
    assertThat(samples.stream().map(TelemetryLogTest::numbers).toArray(double[][]::new))
        .isDeepEqualTo(table);
  }

  @Property(tries = 400, seed = "2")
  void mutatedBytesGiveSamplesOrAClearRefusal(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes =
        Files.readAllBytes(LOGS.resolve(pick(random, "steps.csv", "steps-spreadsheet.csv")));
    bytes = Arrays.copyOf(bytes, random.nextInt(900));
    for (int change = random.nextInt(6); change > 0 && bytes.length > 0; change--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextBoolean()
              ? (byte) random.nextInt()
              : (byte) "\",;\n\t#\0 ".charAt(random.nextInt(8));
    }
    Path file = write(bytes);
    try {
      assertThat(samples(file))
          .filteredOn(LogSample::isUsable)
          .isNotEmpty()
          .allMatch(sample -> Arrays.stream(numbers(sample)).allMatch(Double::isFinite));
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).startsWith(file.toString()).hasLineCount(1);
    }
  }

  private static byte[] inRandomDialect(Random random, String vehicleId, double[][] table) {
    String separator = pick(random, ",", ";", "\t", "|", ", ");
    char mark = !separator.contains(",") && random.nextBoolean() ? ',' : '.';
    String[] names = {
      "Time",
      "p_ca",
      "Compressor speed",
      "P_SM",
      "integrator",
      "Previous current",
      "demand",
      "Vehicle ID"
    };
    String[] units = {"s", "Pa", "rad/s", "Pa", "kg", "A", "A", ""};
    List<Integer> order = new ArrayList<>(IntStream.range(0, names.length).boxed().toList());
    Collections.shuffle(order, random);
    Function<IntFunction<String>, String> line =
        cell -> order.stream().map(cell::apply).collect(Collectors.joining(separator));

    List<String> lines =
        new ArrayList<>(List.of(pick(random, "", "Test run 12", "# 100 Hz, cell 3")));
    String unitForm = pick(random, "%s (%s)", "%s [%s]", "%s_%s", "");
    lines.add(
        line.apply(
            i ->
                unitForm.isEmpty() || units[i].isEmpty()
                    ? names[i]
                    : unitForm.formatted(names[i], units[i])));
    lines.add(unitForm.isEmpty() ? line.apply(i -> units[i]) : "");
    String quotedId = '"' + vehicleId.replace("\"", "\"\"") + '"';
    for (double[] row : table) {
      lines.add(
          line.apply(i -> i < row.length ? Double.toString(row[i]).replace('.', mark) : quotedId));
    }
    String text =
        String.join(pick(random, "\n", "\r\n", "\r", "\n\n"), lines) + pick(random, "", "\n");
    Charset charset =
        Charset.forName(pick(random, "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"));
    return ((charset.name().startsWith("UTF") && random.nextBoolean() ? "\uFEFF" : "") + text)
        .getBytes(charset);
  }

  private Path write(byte[] bytes) throws IOException {
    scratch = scratch == null ? Files.createTempFile("log", ".csv") : scratch;
    return Files.write(scratch, bytes);
  }

  private static String pick(Random random, String... options) {
    return options[random.nextInt(options.length)];
  }

  private static double[] numbers(LogSample sample) {
    double[] x = sample.state();
    return new double[] {
      sample.timeS(), x[0], x[1], x[2], x[3], sample.previousA(), sample.demandA()
    };
  }

  private static List<LogSample> samples(Path file) {
    List<LogSample> samples = new ArrayList<>();
    new TelemetryLog(new Table(file, ReadOptions.NONE)).read(samples::add);
    return samples;
  }
}
