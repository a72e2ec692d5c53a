package io.fleetgov.lab.internal.study;

import io.fleetgov.core.internal.profile.DemandProfile;
import io.fleetgov.core.internal.profile.Driving;
import io.fleetgov.core.internal.profile.LoadFollowing;
import io.fleetgov.core.internal.profile.Profiles;
import io.fleetgov.lab.internal.Rehearsal;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs every experiment, from nothing. All but the times are the same in every run. */
public final class Study {
  private static final Logger LOG = LoggerFactory.getLogger(Study.class);

  /** A longer cycle is cut, which bounds the study's time and the report's size. */
  public static final double LONGEST_CYCLE_S = 600;

  private static final long CYCLE_SEED = 301;

  /** How much of the cycle a rehearsal times the governors on. */
  private static final double REHEARSED_S = 5;

  private Study() {}

  /** With no cycle, it drives 150 s each of generated city and highway driving. */
  public static Notebook run(@Nullable DemandProfile givenCycle, BooleanSupplier stopped) {
    Lab lab = new Lab(stopped);
    DemandProfile cycle =
        givenCycle != null
            ? Profiles.cut(givenCycle, LONGEST_CYCLE_S)
            : Profiles.join(generated(Driving.CITY, lab), generated(Driving.HIGHWAY, lab));
    LOG.info("labelling the three datasets, and training their networks");
    Networks networks = new Networks(lab);
    networks.report();
    LOG.info("tuning Mbar and Rbar");
    Tunings tunings = new Tunings(lab, networks);
    tunings.report();
    new Stall(lab, networks).report(tunings.model(Case.LIMITED));
    LOG.info("driving the nine-state plant");
    Robustness robustness = new Robustness(lab);
    robustness.reportOneRun(tunings.model(Case.PARTIAL));
    robustness.reportSeeds(tunings.model(Case.COMPREHENSIVE));
    LOG.info("driving the cycle, and unseen profiles");
    UnseenDriving unseen = new UnseenDriving(lab, tunings, cycle);
    unseen.reportCycle();
    unseen.reportUnseen();
    Budgets.report(lab, tunings.model(Case.COMPREHENSIVE), cycle);
    LOG.info("timing the governors");
    Timing timing = new Timing(lab, tunings);
    timing.reportTable(Rehearsal.IS_ON ? Profiles.cut(cycle, REHEARSED_S) : cycle);
    timing.reportByIterations();
    return lab.notebook;
  }

  private static DemandProfile generated(Driving kind, Lab lab) {
    return kind.generate(CYCLE_SEED, 150, LoadFollowing.DEFAULT, lab.spec.window());
  }
}
