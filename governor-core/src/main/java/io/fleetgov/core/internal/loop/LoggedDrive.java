package io.fleetgov.core.internal.loop;

import io.fleetgov.core.internal.robust.Interlude;
import java.util.Arrays;

/** An unbroken stretch of one vehicle's log, held in memory. Its times increase. */
public final class LoggedDrive {
  // Where each number lies in a row. The readings follow.
  private static final int TIME = 0;
  private static final int PREVIOUS = 1;
  private static final int APPLIED = 2;
  private static final int DEMAND = 3;
  private static final int READINGS = 4;

  private final String vehicleId;
  private final int width;
  private double[] cells = {};
  private int rows;

  public LoggedDrive(String vehicleId, int sensors) {
    this.vehicleId = vehicleId;
    width = READINGS + sensors;
  }

  /** {@code applied} is NaN if the log does not have it. */
  public void add(double timeS, double previous, double applied, double demand, double[] readings) {
    int at = rows++ * width;
    if (at == cells.length) {
      cells = Arrays.copyOf(cells, (rows + rows / 2) * width);
    }
    cells[at + TIME] = timeS;
    cells[at + PREVIOUS] = previous;
    cells[at + APPLIED] = applied;
    cells[at + DEMAND] = demand;
    System.arraycopy(readings, 0, cells, at + READINGS, width - READINGS);
  }

  /** A copy of the rows from one up to another. */
  public LoggedDrive part(int from, int end) {
    LoggedDrive part = new LoggedDrive(vehicleId, width - READINGS);
    part.cells = Arrays.copyOfRange(cells, from * width, end * width);
    part.rows = end - from;
    return part;
  }

  public String vehicleId() {
    return vehicleId;
  }

  public int rows() {
    return rows;
  }

  public double timeS(int row) {
    return cells[row * width + TIME];
  }

  public double elapsedS(int row) {
    return timeS(row) - timeS(0);
  }

  public double durationS() {
    return elapsedS(rows - 1);
  }

  public double previous(int row) {
    return cells[row * width + PREVIOUS];
  }

  /** NaN if the log does not have it. */
  public double applied(int row) {
    return cells[row * width + APPLIED];
  }

  /** The applied command, or else the previous one. */
  public double command(int row) {
    return Double.isNaN(applied(row)) ? previous(row) : applied(row);
  }

  public double demand(int row) {
    return cells[row * width + DEMAND];
  }

  public double reading(int row, int sensor) {
    return cells[row * width + READINGS + sensor];
  }

  public void copyReadings(int row, double[] readings) {
    System.arraycopy(cells, row * width + READINGS, readings, 0, width - READINGS);
  }

  /** Lays out the steps that lead to a row from the one before. */
  public void span(int row, Interlude interlude) {
    interlude.span(
        timeS(row) - timeS(row - 1),
        previous(row - 1),
        applied(row - 1),
        previous(row),
        applied(row));
  }
}
