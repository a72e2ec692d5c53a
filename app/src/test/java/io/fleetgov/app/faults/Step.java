package io.fleetgov.app.faults;

/** A part of a test, which may throw anything. */
interface Step {
  void run() throws Exception;
}
