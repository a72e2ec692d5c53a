package io.fleetgov.core.internal.plant;

/** A plant does not come to rest under some command, or no rest could be found. */
public final class NoSteadyStateException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public NoSteadyStateException(String message) {
    super(message);
  }
}
