package io.fleetgov.logs.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time_min      | 0.5; 2                                                 | 90    |
      Time [h]      | 1; 1.5                                                 | 1800  |
      time [\u00b5s]     | 0; 10000                                               | 0.01  |
      time_s        | -5; 5                                                  | 10    |
      timestamp     | 1551687300.01; 1551687300.02                           | 0.01  |
      ts            | 1551687300000; 1551687300010                           | 0.01  |
      epoch         | 1551687300000000000; 1551687301000000000               | 1     |
      timestamp     | 45355.4166666667; 45355.4166782407                     | 1     | unit.time=days
      time          | 2019-03-31T01:59:59+0100; 2019-03-31T03:00:00.5+02     | 1.5   |
      time          | 2024/02/28 23:59:59 UTC; 2024/02/29                    | 1     |
      time          | 04.03.2024 23:59:59; 05.03.2024 0:00:01                | 2     |
      time          | 04/03/2024 10:00:00; 04/03/2024 10:00:07               | 7     |
      time          | 12/03/2024 23:59:59; 13/03/2024 00:00:00               | 1     |
      time          | 3/12/2024 11:59:59 PM; 3/13/2024 12:00:01 AM           | 2     |
      time          | 3/4/2024 23:59; 3/5/2024 0:01                          | 120   | dates=month-first
      time          | 29-Feb-2024 23:59:59; March 1, 2024 00:00:02           | 3     |
      time          | 04-Mar-24 09:15:00; 04-Mar-24 09:15:03                 | 3     |
      time          | 0 days 23:59:59; 1 days 00:00:00.5                     | 1.5   |
      time          | 09:15:00:000; 09:15:00:250                             | 0.25  |
      time          | 9:59:59,5; 10:00:00                                    | 0.5   |
      time          | 23:59:59; 00:00:01                                     | 2     |
      time          | 23:59:59; 24:00:04                                     | 5     |
      time          | 59:59.9; 00:00.1                                       | 0.2   |
      time [mm:ss]  | 01:00; 01:30                                           | 30    |
      time          | 01:00; 01:30                                           | 1800  | unit.time=min
      Date\tTime    | 2024-03-04\t10:00:00; 2024-03-05\t10:00:01             | 86401 |
      Date          | 2024-03-04 10:00:00; 2024-03-04 10:00:01               | 1     |
      time          | 95958; 95959; 100000; 100001                           | 3     |
          time_s        | 235959.5; 235959.75; 0; 0.25                           | 0.75  |
          time          | 095900; 100000; 100100                                 | 120   |
          time          | 095959900; 095959950; 100000000                        | 0.1   |
          time_s        | 10058; 10059; 10060; 10100                             | 42    |
          time_s        | 10000; 10100; 10200                                    | 200   |
          timestamp     | 20240304235959; 20240305000001                         | 2     |
          Date\tTime    | 20240304\t10:00:00; 20240305\t10:00:01                 | 86401 |
          Hour\tMin\tSec | 9\t59\t58.5; 10\t0\t1                                   | 2.5   |
          Year\tMonth\tDay\th\tm\ts | 2024\t2\t28\t9\t0\t0; 2024\t2\t29\t9\t0\t1        | 86401 |
          Time\tAM/PM   | 12:59:59\tPM; 1:00:01\tPM                               | 2     |
          Time\tmsec    | 9:00:00\t0; 9:00:00\t500; 9:00:01\t250                  | 1.25  |
          min\tsec      | 0\t58; 1\t3.5                                          | 5.5   |
          time          | 9595950; 9595975; 10000000                             | 0.5   |
          sec\tnanosec   | 7\t0; 7\t500000000; 8\t250000000                        | 1.25  |
          time_s\tms    | 7\t0; 8\t500                                            | 1     |
          time          | n/a; 10:00:00; 10:00:01; 10:00:02                      | 2     |
      """)
  void timeIsReadInEveryForm(String heading, String cells, double durationS, String settings)
      throws IOException {
    assertThat(read(heading, cells, settings).summary().durationS()).isEqualTo(durationS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time      | 3/4/2024 23:59:59; 3/5/2024 0:00:01 | dates setting day-first
      time      | 01:00; 01:30                        | unit setting time=min
      timestamp | 1551687300; 1551697300              | unit setting time=
      timestamp | 45355.4166666667; 45355.4166782407  | days
      time_s    | 1551687300000; 1551687300010        | a smaller unit
      time      | 202403040915; 202403040930          | a packed date
          time      | 10:00:05; 10:00:01                  | time goes back
      """)
  void timeWithTwoReadingsIsRefused(String heading, String cells, String remedy) {
    assertThatThrownBy(() -> read(heading, cells, null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(remedy);
  }

  @Test
  void aStepAtAnEpochTimeIsNotDelayedByRounding() throws IOException {
    for (int hundredth = 10; hundredth < 30; hundredth++) {
      Path file =
          Reading.write(
              folder,
              "time_s,current_a~1551687300,150~1551687300." + hundredth + ",250~1551687301,250");
      assertThat(Reading.profile(file).demand().demandAt(hundredth * 0.01)).isEqualTo(250);
    }
  }

  private ProfileFile read(String heading, String cells, String settings) throws IOException {
    return Reading.profile(
        Reading.write(folder, heading + "\tcurrent_a~" + cells.replace("; ", "\t150~") + "\t150"),
        settings);
  }
}
