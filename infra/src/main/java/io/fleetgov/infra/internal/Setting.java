package io.fleetgov.infra.internal;

import io.fleetgov.schemas.internal.BadInputException;

/**
 * A key and its value.
 *
 * @param origin where it was given, for messages: a file and line, or a variable
 */
public record Setting(String key, String value, String origin) {
  /** The value may be a secret. */
  @Override
  public String toString() {
    return origin;
  }

  public Setting withKey(String other) {
    return new Setting(other, value, origin);
  }

  public BadInputException refusal(String why) {
    return new BadInputException(origin + ": " + why);
  }
}
