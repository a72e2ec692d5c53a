package io.fleetgov.fleet.internal.release;

/** Where a governor gets its models from. Neither method blocks. */
public interface ModelSource {
  Lineup lineup();

  /** Records of the models topic that were refused on the way. */
  default long refusedRecords() {
    return 0;
  }
}
