package io.fleetgov.trainer.internal.compare;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.loop.LoggedDrive;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The seconds around a row at which a logged vehicle came nearest to a limit, or furthest past it.
 */
public final class Moment {
  /** In the plant's steps, to either side. */
  private static final int REACH_STEPS = 200;

  private static final int SHOWN = 4;

  /** A row, as one way of governing had it. */
  @SuppressWarnings("ArrayRecordComponent") // Points are never compared.
  public record Point(int row, double command, double[] state, double[] constraints) {}

  public final LoggedDrive drive;
  public final int row;
  public final int constraint;
  public final double value;
  public final List<Point> logged = new ArrayList<>();
  public final List<Point> governed = new ArrayList<>();
  public final List<Point> slewed = new ArrayList<>();
  private final double reachS;
  private final double depth;

  Moment(LoggedDrive drive, int row, int constraint, double value, PlantSpec plant) {
    this.drive = drive;
    this.row = row;
    this.constraint = constraint;
    this.value = value;
    reachS = REACH_STEPS * plant.stepS();
    depth = value / plant.constraints().get(constraint).steadyMargin();
  }

  boolean covers(int other) {
    return Math.abs(drive.timeS(other) - drive.timeS(row)) <= reachS;
  }

  /** Keeps a constraint's deepest few, of which no two overlap. */
  static void offer(List<Moment> kept, Moment next) {
    if (kept.stream().noneMatch(old -> old.overlaps(next) && old.depth >= next.depth)) {
      kept.removeIf(old -> old.overlaps(next));
      kept.add(next);
      kept.sort(Comparator.comparingDouble(each -> -each.depth));
      kept.subList(Math.min(SHOWN, kept.size()), kept.size()).clear();
    }
  }

  /** Whether a value could be among those kept. */
  static boolean mayJoin(List<Moment> kept, double value) {
    return kept.size() < SHOWN || value > kept.get(SHOWN - 1).value;
  }

  /** The worst of each constraint that was passed, and then the deepest of the rest. */
  static List<Moment> choose(List<Moment> offered) {
    List<Moment> byDepth =
        offered.stream().sorted(Comparator.comparingDouble(each -> -each.depth)).toList();
    List<Moment> chosen = new ArrayList<>();
    for (Moment each : byDepth) {
      if (each.value > 0 && chosen.stream().noneMatch(old -> old.constraint == each.constraint)) {
        chosen.add(each);
      }
    }
    for (Moment each : byDepth) {
      if (chosen.size() < SHOWN && chosen.stream().noneMatch(each::overlaps)) {
        chosen.add(each);
      }
    }
    return chosen;
  }

  private boolean overlaps(Moment other) {
    return drive.equals(other.drive)
        && Math.abs(drive.timeS(other.row) - drive.timeS(row)) <= 2 * reachS;
  }
}
