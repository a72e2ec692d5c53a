package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;

class ReaderPropertiesTest {
  private Path scratch;

  @AfterProperty
  void deleteScratch() throws IOException {
    Files.delete(scratch);
  }

  @Property(tries = 600, seed = "1")
  void oneTableReadsTheSameInAnyDialect(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    double[][] table = randomTable(random);
    String vehicleId =
        Reading.pick(
            random, "car", "B\u00fcs; \"7\", east", "#7", "=1+1", "../x", "two\nlines", "007");

    List<LogSample> samples =
        Reading.log(write(new Dialect(random).write(vehicleId, table))).samples();

    assertThat(samples)
        .hasSameSizeAs(table)
        .extracting(LogSample::vehicleId)
        .containsOnly(vehicleId);
    for (int row = 0; row < table.length; row++) {
      // Only the two conversions of a unit may round.
      assertThat(Reading.numbers(samples.get(row)))
          .usingComparatorWithPrecision(1e-9)
          .containsExactly(table[row]);
    }
  }

  @Property(tries = 1_500, seed = "2")
  void mutatedBytesGiveAResultOrAClearRefusal(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<Path> forms = FileFormsTest.forms();
    boolean log = random.nextBoolean();
    byte[] bytes =
        log
            ? new Dialect(random).write("car", randomTable(random))
            : Files.readAllBytes(forms.get(random.nextInt(forms.size())));

    assertReadOrRefused(write(mutated(bytes, random)), log);
  }

  @Property(tries = 40, seed = "4")
  void oneSetOfSignalsHasTheSameLabelsInEveryShape(@ForAll long seed) throws IOException {
    Shapes shapes = new Shapes(new Random(seed), Reading.STEPS);
    Path file = write(new byte[0]);
    shapes.write(Shapes.Shape.TIDY, file);
    List<LogSample> tidy = Reading.log(file).samples();
    double[] labelsA = Reading.labels(tidy);
    assertThat(IntStream.range(0, shapes.rows))
        .anyMatch(row -> Math.abs(labelsA[row] - tidy.get(row).demandA()) > 1);

    for (Shapes.Shape shape : Shapes.Shape.values()) {
      shapes.write(shape, file);
      List<LogSample> samples = Reading.log(file).samples();
      assertThat(samples).as(shape.name()).hasSize(shapes.rows).allMatch(LogSample::isUsable);
      assertThat(Reading.labels(samples)).as(shape.name()).containsExactly(labelsA, within(1e-6));
    }
  }

  @Property(tries = 1_000, seed = "5")
  void mutatedMdfMatlabAndParquetFilesGiveAResultOrAClearRefusal(@ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    List<Path> foreign = Reading.filesIn(Reading.FOREIGN);
    Path file = write(Files.readAllBytes(foreign.get(random.nextInt(foreign.size()))));
    if (random.nextInt(3) == 0) {
      new Shapes(random, Reading.STEPS).write(Shapes.Shape.MDF, file);
    }
    byte[] bytes = Files.readAllBytes(file);
    // Lengths, counts and links are whole words, and a link may as well lead to another block.
    ByteBuffer words = MdfWriter.wrap(bytes);
    for (int change = random.nextInt(3); change > 0; change--) {
      long[] telling = {
        0, -1, Integer.MAX_VALUE, 1L << 30, words.getLong(8 * random.nextInt(bytes.length / 8))
      };
      words.putLong(8 * random.nextInt(bytes.length / 8), telling[random.nextInt(telling.length)]);
    }
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    write(random.nextBoolean() ? mutated(bytes, random) : bytes);
    assertTimeoutPreemptively(
        Duration.ofMinutes(1),
        () -> {
          readOrRefused(file, true);
          assertThat(threads.getCurrentThreadAllocatedBytes()).isLessThan(400L << 20);
        });
  }

  /** With good checksums, so that the damage reaches the parser. */
  @Property(tries = 300, seed = "3")
  void soDoAWorkbooksMutatedParts(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile book = new ZipFile(Reading.FORMS.resolve("dates.xlsx").toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry part : book.stream().toList()) {
        byte[] content = book.getInputStream(part).readAllBytes();
        out.putNextEntry(new ZipEntry(part.getName()));
        out.write(random.nextInt(8) == 0 ? mutated(content, random) : content);
      }
    }

    assertReadOrRefused(write(bytes.toByteArray()), false);
  }

  private static void assertReadOrRefused(Path file, boolean log) {
    assertTimeoutPreemptively(Duration.ofMinutes(1), () -> readOrRefused(file, log));
  }

  private static void readOrRefused(Path file, boolean log) {
    try {
      if (log) {
        assertThat(Reading.log(file).samples())
            .filteredOn(LogSample::isUsable)
            .isNotEmpty()
            .allMatch(sample -> Arrays.stream(Reading.numbers(sample)).allMatch(Double::isFinite));
      } else {
        assertThat(Reading.profile(file).demand().demandAt(1)).isBetween(125.0, 300.0);
      }
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).startsWith(file.toString()).hasLineCount(1);
      assertThat(refusal.getMessage()).doesNotContain("memory");
    }
  }

  private static byte[] mutated(byte[] original, Random random) {
    byte[] bytes =
        Arrays.copyOf(
            original, random.nextInt(4) == 0 ? random.nextInt(original.length) : original.length);
    String telling = "\",;\n\t#\0 :-/e9";
    for (int change = 1 + random.nextInt(5); change > 0 && bytes.length > 0; change--) {
      bytes[random.nextInt(bytes.length)] =
          (byte)
              (random.nextBoolean()
                  ? random.nextInt()
                  : telling.charAt(random.nextInt(telling.length())));
    }
    return bytes;
  }

  private static double[][] randomTable(Random random) {
    double[][] table = new double[2 + random.nextInt(5)][];
    Arrays.setAll(
        table,
        row ->
            new double[] {
              row / 100.0,
              random.nextDouble(12e4, 35e4),
              random.nextDouble(4e3, 11e3),
              random.nextDouble(12e4, 35e4),
              random.nextDouble(-0.1, 0.1),
              random.nextDouble(125, 300),
              random.nextDouble(125, 300)
            });
    return table;
  }

  private Path write(byte[] bytes) throws IOException {
    scratch = scratch == null ? Files.createTempFile("table", null) : scratch;
    return Files.write(scratch, bytes);
  }
}
