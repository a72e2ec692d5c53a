package io.fleetgov.app.internal.demo;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** A fault that the demo can stage, to show that the loop copes. */
public enum Drill {
  /** A well-signed but poor model is forced into the canary. */
  BAD_MODEL,
  /** {@link FaultyFleet} drives among the sound vehicles. */
  FAULTY_VEHICLES;

  public static Drill named(String name) {
    return Arrays.stream(values())
        .filter(drill -> drill.word().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "there is no drill "
                        + Text.quote(name)
                        + "; give --drill "
                        + Arrays.stream(values())
                            .map(Drill::word)
                            .collect(Collectors.joining(" or "))));
  }

  private String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
