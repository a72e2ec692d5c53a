package io.fleetgov.logs.internal.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.core.Interval;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeBaseTest {
  private static final Interval TRUSTED = new Interval(0, 1_000);
  private static final String EVERY_SECOND = "0:1 1:1 2:1 3:1 4:1 5:1 6:1 7:1 8:1";

  private Treatment treatment;

  /** Samples are written as "time:value". The rows are at 0 to 8 s, and x is no value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          MEASURED  | 0:0 4:40 8:0                        | 0 10 20 30 40 30 20 10 0
          MEASURED  | 2:20 4:40 6:60                      | x x 20 30 40 50 60 x x
          MEASURED  | 0:0 1:1 2:2 7:7 8:8                 | 0 1 2 x x x x 7 8
          MEASURED  | 0:0 2:20 4:NaN 6:60 8:80            | 0 10 20 x x x 60 70 80
          MEASURED  | 0:0 2:20 4:-5 6:60 8:80             | 0 10 20 -5 -5 -5 60 70 80
          MEASURED  | 0.5:5 1.5:15 2.5:25 3.5:35          | x 10 20 30 x x x x x
          MEASURED  | 0.2:1 1.2:2 2.2:3 3.2:4             | 1 2 3 4 x x x x x
          MEASURED  | 0:0 4:40 2:99 6:60 8:80             | 0 10 20 30 40 50 60 70 80
          COMMANDED | 0:5 1.5:7 2:9                       | 5 5 9 9 9 9 9 9 9
          COMMANDED | 0:5 2.2:7                            | 5 5 5 7 7 7 7 7 7
          COMMANDED | 0:5 1:5 2:5 8:6                     | 5 5 5 5 5 5 x x 6
          COMMANDED | 0:1 .1:2 .2:3 .3:4 .4:5 .5:6 .6:7 .7:8 .8:9 7:1 | 1 9 x x x x x 1 x
          COMMANDED | 0:1 3:2 3.1:3 3.2:4 3.3:5 3.4:6 3.5:7 3.6:8 3.7:9 | 1 1 1 2 9 9 9 9 9
          APPLIED   | 3:5                                  | x x x 5 5 5 5 5 5
          """)
  void commandsAreHeldMeasurementsAreInterpolatedAndNeitherCrossesAGap(
      Signal.Kind kind, String samples, String values) {
    assertThat(align(EVERY_SECOND, kind, samples)).isEqualTo(values);
  }

  @Test
  void aChangeMayHaveBeenMissedWhileTheLoggerWasOff() {
    assertThat(align("0:1 1:1 2:1 50:1 51:1 52:1", Signal.Kind.COMMANDED, "0:5 52:6"))
        .isEqualTo("5 5 5 x x 6");
  }

  @Test
  void theFastestMeasurementLeadsAndWhatOutlastsItIsReported() {
    assertThat(align("0:0 2:0 4:0 6:0 8:0 10:0 12:0", Signal.Kind.MEASURED, "0:1 1:2 2:3"))
        .isEqualTo("1 2 3");
    assertThat(treatment.warnings())
        .containsExactly(
            "'first' is interpolated at 1 of 3 rows; logged every 2 s",
            "5 sample(s) of 'first' are left out, being after the last of 'second'");
  }

  @ParameterizedTest
  @CsvSource({
    "5:1 6:1 0:1 1:1 2:1 3:1, go back",
    "0:1 0:2 0:3 1:4 1:5 1:6, several values at one time"
  })
  void timesThatCannotBeMatchedAreRefused(String samples, String cause) {
    assertThatThrownBy(() -> align(EVERY_SECOND, Signal.Kind.MEASURED, samples))
        .hasMessageContainingAll("'second'", cause);
  }

  /** The second signal's values. So small a spool keeps most samples on disk. */
  private String align(String first, Signal.Kind kind, String second) {
    List<Signal> signals =
        List.of(
            new Signal("first", Signal.Kind.MEASURED, TRUSTED),
            new Signal("second", kind, TRUSTED));
    treatment = new Treatment(signals, BadInputException::new);
    try (Spool spool = new Spool(5)) {
      List<Series> series = new ArrayList<>();
      for (String samples : List.of(first, second)) {
        Spool.Lane lane = spool.newLane();
        Stream.of(samples.split(" ", -1))
            .map(sample -> sample.split(":", -1))
            .forEach(
                parts -> lane.add(1, Double.parseDouble(parts[0]), Double.parseDouble(parts[1])));
        series.add(lane.asSeries(series.size()));
      }
      return Stream.generate(new TimeBase(signals, series, null).open(treatment)::next)
          .takeWhile(Objects::nonNull)
          .map(sample -> Text.plain(sample.values()[1]).replace("NaN", "x"))
          .collect(Collectors.joining(" "));
    }
  }
}
