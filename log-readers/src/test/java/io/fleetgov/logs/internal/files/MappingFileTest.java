package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappingFileTest {
  @TempDir Path folder;

  @Test
  void whatIsWrittenReadsBack() {
    Map<String, String> settings =
        Map.of("column.speed", "v = f(t) # 2", "unit.speed", "km/h", "sheet", "\"Pr\u00fcfung\"");
    MappingFile.write(folder.resolve("kept"), settings);

    assertThat(MappingFile.read(folder.resolve("kept"), Reading.PLANT)).isEqualTo(settings);
  }

  @Test
  void oneThatWasTypedOnWindowsReadsToo() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("typed"),
            "# mine\r\n\r\n Unit.Speed=\"mph\" \r\n",
            StandardCharsets.UTF_16);

    assertThat(MappingFile.read(file, Reading.PLANT)).isEqualTo(Map.of("unit.speed", "mph"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      unit.speed mph                    | line 1: 'unit.speed mph' is not
      ~unit.speed = furlongs               | line 2: 'furlongs' is no unit
      speed = WLTC                      | is no setting
      decimal = comma~decimal = point   | a second time
      encoding = morse                  | encoding setting must be
      format_version = 2                | reads only 1
      '# nothing'                       | sets nothing
      """)
  void aMistakeIsNamedWithItsLine(String text, String message) {
    assertThatThrownBy(() -> MappingFile.read(Reading.write(folder, text), Reading.PLANT))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
