package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.logs.internal.files.MdfWriter.Channel;
import io.fleetgov.logs.internal.files.MdfWriter.Group;
import io.fleetgov.logs.internal.files.MdfWriter.Rule;
import io.fleetgov.logs.internal.files.MdfWriter.Storage;
import io.fleetgov.logs.internal.table.Progress;
import io.fleetgov.logs.internal.table.ReadOptions;
import io.fleetgov.logs.internal.table.Role;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class MdfTest {
  private static final Channel TIME = Channel.of("t", "s", row -> row);
  private static final Channel CURRENT = Channel.of("current", "A", row -> 150 + row);

  @TempDir Path folder;

  /** A stored number, the rule for it, and the current that this gives. */
  static Stream<Arguments> conversions() {
    Rule doubled = Rule.of(1, 0, 2);
    return Stream.of(
        Arguments.of(7, Rule.of(0), 7),
        Arguments.of(7, Rule.of(1, 100, 0.5), 103.5),
        Arguments.of(2, Rule.of(2, 1, 2, 3, 4, 5, 6), 11.0 / 32),
        Arguments.of(4, Rule.of(3).with("-(X1 - 1e1) / 2 * 3 + pow(sqrt(X), 3) - .5"), 16.5),
        Arguments.of(15, Rule.of(4, 0, 0, 10, 100, 30, 200), 125),
        Arguments.of(99, Rule.of(4, 0, 0, 10, 100, 30, 200), 200),
        Arguments.of(20, Rule.of(5, 0, 0, 10, 100, 30, 200), 100),
        Arguments.of(21, Rule.of(5, 0, 0, 10, 100, 30, 200), 200),
        Arguments.of(10, Rule.of(6, 0, 10, 150, 11, 20, 160, 170), 150),
        Arguments.of(21, Rule.of(6, 0, 10, 150, 11, 20, 160, 170), 170),
        Arguments.of(7, Rule.of(7, 255).with("SNA", doubled), 14),
        Arguments.of(7, Rule.of(8, 0, 9, 250, 255).with(doubled, "SNA", ""), 14));
  }

  @ParameterizedTest
  @MethodSource("conversions")
  void aStoredNumberIsConverted(int stored, Rule rule, double currentA) throws IOException {
    assertThat(
            currents(new Channel("current", "A", MdfWriter.UNSIGNED, 0, 8, rule, row -> stored))
                .getMax())
        .isCloseTo(currentA, within(1e-12));
  }

  @Test
  void aNumberThatStandsForATextOrHasEveryBitSetIsNoReading() throws IOException {
    Rule rule = Rule.of(7, 151).with("SNA", Rule.of(0));

    assertThat(
            currents(new Channel("current", "A", MdfWriter.UNSIGNED, 0, 8, rule, CURRENT.stored()))
                .getSum())
        .isEqualTo(150 + 152 + 153);
    assertThat(
            currents(
                    new Channel(
                        "current",
                        "A",
                        MdfWriter.UNSIGNED,
                        2,
                        12,
                        Rule.of(1, -50, 0.1),
                        row -> row == 2 ? 4095 : 2000))
                .getSum())
        .isEqualTo(450);
  }

  @Test
  void anIntegerMayHaveAnyPlaceLengthAndByteOrder() throws IOException {
    Random random = new Random(1);
    for (int bits = 2; bits <= 64; bits++) {
      int type = random.nextInt(4);
      long stored = random.nextLong() >> (64 - Math.min(bits, 52));
      double value = (double) (type < MdfWriter.SIGNED && stored < 0 ? ~stored : stored);

      assertThat(
              currents(
                      new Channel(
                          "current",
                          "A",
                          type,
                          random.nextInt(8),
                          bits,
                          Rule.of(1, 0.37, 1),
                          row -> value))
                  .getMax())
          .as("%d bits", bits)
          .isEqualTo(value + 0.37);
    }
    assertThat(
            currents(
                    new Channel(
                        "current",
                        "A",
                        MdfWriter.FLOAT + MdfWriter.BIG_ENDIAN,
                        0,
                        32,
                        null,
                        row -> 150.25))
                .getMax())
        .isEqualTo(150.25);
  }

  @ParameterizedTest
  @EnumSource
  void oneChannelIsFoundAmongHundreds(Storage storage) throws IOException {
    List<Channel> others =
        IntStream.range(0, 300)
            .mapToObj(i -> i == 0 ? TIME : Channel.of("cell_" + i, "V", row -> 0.7))
            .toList();
    Path file =
        write(
            MdfWriter.write(
                storage, List.of(new Group(2, others), new Group(40, List.of(TIME, CURRENT)))));
    ProfileFile profile = Reading.profile(file);

    assertThat(profile.summary().rows()).isEqualTo(40);
    assertThat(profile.demand().demandAt(38)).isEqualTo(188);
    assertThat(profile.summary().warnings()).hasSize(storage == Storage.UNFINALISED ? 1 : 0);
    assertThatThrownBy(() -> Reading.profile(file, "column.current=amps"))
        .hasMessageContaining("it has 'time', 'current', 'cell_1'");
  }

  @Test
  void aPassTellsItsProgressThroughTheFile() throws IOException {
    Path file =
        write(MdfWriter.write(Storage.LISTED, List.of(new Group(40, List.of(TIME, CURRENT)))));
    List<Double> shares = new ArrayList<>();
    Progress progress =
        (task, total) -> done -> shares.add(task.equals("reading") ? (double) done / total : 0);
    try (Table table = new Table(file, ReadOptions.parse(Map.of(), Reading.PLANT), progress)) {
      table.forEachRow(List.of(table.require(Role.TIME), table.require(Role.CURRENT)), row -> {});
    }

    assertThat(shares).isSorted().endsWith(1.0).anyMatch(share -> Math.abs(share - 0.5) < 0.05);
  }

  @Test
  void whatCannotBeReadIsRefusedByName() throws IOException {
    Map<String, List<Channel>> channelsByCause =
        Map.of(
            "raw CAN frames", List.of(TIME, Channel.of("CAN_DataFrame.ID", "", row -> 291)),
            "over a distance", List.of(Channel.of("s", "m", row -> row), CURRENT),
            "the formula 'X ^ 2'",
                List.of(
                    TIME,
                    new Channel("current", "A", 0, 0, 8, Rule.of(3).with("X ^ 2"), row -> 1)));
    for (Map.Entry<String, List<Channel>> entry : channelsByCause.entrySet()) {
      assertRefused(
          MdfWriter.write(Storage.PLAIN, List.of(new Group(4, entry.getValue()))), entry.getKey());
    }
  }

  /**
   * The first block of a kind gets a word of its own changed. A value of -1 is the block's place.
   */
  @ParameterizedTest
  @CsvSource({
    "PLAIN, DG, 24, -1, loop",
    "PLAIN, CN, 24, -1, loop",
    "PLAIN, CN, 32, -1, loop",
    "LISTED, DL, 24, -1, loop",
    "PLAIN, CG, 80, 41, fewer records",
    "PLAIN, CG, 80, 39, more records",
    "PLAIN, DT, 8, 99999999, past its end",
    "DEFLATED, DZ, 32, 999999999, 32 MiB",
    "DEFLATED, DZ, 32, 100, cannot be unpacked"
  })
  void damageIsNamed(Storage storage, String kind, int offset, long value, String cause)
      throws IOException {
    byte[] bytes = MdfWriter.write(storage, List.of(new Group(40, List.of(TIME, CURRENT))));
    int block = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("##" + kind);
    MdfWriter.wrap(bytes).putLong(block + offset, value < 0 ? block : value);

    assertRefused(bytes, cause);
  }

  private void assertRefused(byte[] bytes, String cause) {
    assertThatThrownBy(() -> Reading.profile(write(bytes)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  private DoubleSummaryStatistics currents(Channel current) throws IOException {
    Path file =
        write(MdfWriter.write(Storage.PLAIN, List.of(new Group(4, List.of(TIME, current)))));
    return List.copyOf(Reading.profile(file).summary().columns().values()).get(1);
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("log.mf4"), bytes);
  }
}
