package io.fleetgov.lab.internal;

/**
 * For the tests of {@code bench} and {@code study}: every time is still measured, but too briefly
 * to mean anything.
 */
public final class Rehearsal {
  /** The system property that turns it on. */
  public static final String PROPERTY = "fleetgov.rehearsal";

  public static final boolean IS_ON = Boolean.getBoolean(PROPERTY);

  private Rehearsal() {}
}
