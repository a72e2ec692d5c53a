package io.fleetgov.core.internal.profile;

/** A demand as a function of the time since the profile began. Past its end, the last one holds. */
public interface DemandProfile {
  double durationS();

  double demandAt(double timeS);

  /** The profile from {@code offsetS} on, starting over whenever it ends. */
  default DemandProfile repeatedFrom(double offsetS) {
    DemandProfile once = this;
    return new DemandProfile() {
      @Override
      public double durationS() {
        return Double.POSITIVE_INFINITY;
      }

      @Override
      public double demandAt(double timeS) {
        return once.demandAt((timeS + offsetS) % once.durationS());
      }
    };
  }
}
