package io.fleetgov.core.internal.airpath;

/** A measured point of a compressor's map, which may be marked as on its surge or choke line. */
public record MapPoint(double speedRadS, double flowKgS, double pressureRatio, Line line) {
  public enum Line {
    NONE,
    SURGE,
    CHOKE
  }
}
