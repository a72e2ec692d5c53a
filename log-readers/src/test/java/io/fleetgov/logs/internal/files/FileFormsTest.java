package io.fleetgov.logs.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a table may come in. Each fixture is a drive at 0, 18, 36 and 36 km/h, a row a second. */
class FileFormsTest {
  @TempDir Path folder;

  static List<Path> forms() throws IOException {
    return Reading.filesIn(Reading.FORMS);
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormReadsAlikeFromAFileAndFromStandardInput(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      for (ProfileFile profile : List.of(Reading.profile(file), piped(in))) {
        assertThat(profile.summary().details().get("distance_km").doubleValue())
            .isCloseTo(0.02, within(1e-12));
        assertThat(List.of(profile.summary().rows(), profile.summary().durationS()))
            .isEqualTo(List.of(4L, 3.0));
      }
    }
  }

  @Test
  void aCellFormattedAsPerCentIsReadAsItIsShown() {
    assertThat(Reading.profile(Reading.FORMS.resolve("clock.xlsx")).demand().demandAt(2.5))
        .isCloseTo(149.40, within(0.01));
  }

  @Test
  void twoSheetsWithTablesNeedAChoiceAndLinesAreTheSheetsRows() throws IOException {
    Path file = folder.resolve("two.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "fleetgov", "1.0")) {
      for (int amperes : List.of(150, 250)) {
        Worksheet sheet = book.newWorksheet("at " + amperes);
        sheet.value(0, 0, "two\nlines");
        sheet.value(2, 0, "time_s");
        sheet.value(2, 1, "current_a");
        for (int row = 3; row < 7; row++) {
          sheet.value(row, 0, row + 0.125);
          sheet.value(row, 1, amperes);
        }
        sheet.value(4, 1, true);
        sheet.value(3, 4, "a note beside the table");
        sheet.value(5, 1, amperes + ",5");
      }
    }

    assertThatThrownBy(() -> Reading.profile(file))
        .hasMessageContainingAll("'at 150', 'at 250'", "sheet setting");
    assertThatThrownBy(() -> Reading.profile(file, "sheet=3"))
        .hasMessageContaining("no sheet is called '3'");
    assertThat(Reading.profile(file, "sheet=1").demand().demandAt(2)).isEqualTo(150.5);
    assertThat(Reading.profile(file, "sheet=AT 250").summary().warnings())
        .singleElement()
        .asString()
        .contains("line 5", "'true'");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, B\u00fcs 7,",
    "windows-1251, \u0410\u0432\u0442\u043e\u0431\u0443\u0441 \u043d\u043e\u043c\u0435\u0440 7,",
    "Shift_JIS, \u8def\u7dda\u30d0\u30b9\u306e\u4e03\u53f7\u8eca,",
    "windows-1250, \u0160koda \u010d. 7, encoding=windows-1250"
  })
  void aCodePagesIdsAreReadAndSaidToBeInferred(String encoding, String id, String settings)
      throws IOException {
    String text = Files.readString(Reading.LOGS.resolve("steps.csv")).replace("bench-1", id);
    Reading.Log log =
        Reading.log(Files.write(folder.resolve("log.csv"), text.getBytes(encoding)), settings);

    assertThat(log.samples()).extracting(LogSample::vehicleId).containsOnly(id);
    assertThat(log.summary().warnings())
        .hasSize(settings == null ? 1 : 0)
        .allMatch(warning -> warning.contains("encoding setting"));
  }

  @Test
  void aStrayByteSpoilsOnlyItsOwnRow() throws IOException {
    String text =
        Files.readString(Reading.LOGS.resolve("steps.csv")).replace("bench-1", "B\u00fcs");
    byte[] bytes = text.getBytes(UTF_8);
    bytes[text.indexOf('\u00fc')] = (byte) 0xFC;
    Reading.Log log = Reading.log(Files.write(folder.resolve("log.csv"), bytes));

    assertThat(log.samples())
        .filteredOn(LogSample::isUsable)
        .hasSize(299)
        .extracting(LogSample::vehicleId)
        .containsOnly("B\u00fcs");
  }

  @Test
  void whatIsNoTableOrPastALimitIsRefusedWithTheWayOut() throws IOException {
    byte[] packed = Reading.gzip(Files.readAllBytes(Reading.LOGS.resolve("steps.csv")));
    Map<String, byte[]> filesByRemedy =
        Map.of(
            "asammdf",
                ("MDF     3.30    " + " ".repeat(12) + "J\1" + " ".repeat(64)).getBytes(UTF_8),
            "writetable", Reading.gzip("MATLAB 7.3 MAT-file".getBytes(UTF_8)),
            "it is empty", new byte[0],
            "cut short", Arrays.copyOf(packed, packed.length - 20),
            "gzipped twice", Reading.gzip(packed),
            "unzip it", zip("table.csv", 1),
            "1 GiB unpacked", claimingTwoGibibytes(zip("xl/workbook.xml", 1)),
            "4096 columns",
                ("time_s,current_a\n0,150\n1,150\n" + "1,".repeat(5_000)).getBytes(UTF_8));
    for (Map.Entry<String, byte[]> entry : filesByRemedy.entrySet()) {
      Path file = Files.write(folder.resolve("input"), entry.getValue());
      assertThatThrownBy(() -> Reading.profile(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(entry.getKey());
    }
  }

  @Test
  @Timeout(60)
  void anEndlessLineOnAPipeIsRefusedWithoutWaitingForItsEnd() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return '1';
          }

          @Override
          public int read(byte[] buffer, int offset, int length) {
            Arrays.fill(buffer, offset, offset + length, (byte) read());
            return length;
          }
        };

    assertThatThrownBy(() -> piped(endless))
        .hasMessageStartingWith("standard input: line 1: it is longer");
  }

  private static ProfileFile piped(InputStream in) {
    InputStream own = System.in;
    System.setIn(in);
    try {
      return Reading.profile(Table.STANDARD_INPUT);
    } finally {
      System.setIn(own);
    }
  }

  private static byte[] zip(String name, int content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry(name));
      zip.write(content);
    }
    return bytes.toByteArray();
  }

  /**
   * The unpacked size stands 24 bytes into an entry of the central directory, lowest byte first.
   */
  private static byte[] claimingTwoGibibytes(byte[] zip) {
    zip[new String(zip, StandardCharsets.ISO_8859_1).indexOf("PK\1\2") + 27] = 0x7F;
    return zip;
  }
}
