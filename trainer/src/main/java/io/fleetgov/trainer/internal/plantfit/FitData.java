package io.fleetgov.trainer.internal.plantfit;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.loop.LoggedDrive;
import io.fleetgov.core.internal.loop.OpenLoop;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The drives that a fit uses, and which of their rows it holds out. The equations run through all
 * rows but see only the current, so a row that is held out tells the fit nothing.
 */
public final class FitData {
  // In the plant's steps.
  private static final int LEAST_STEPS = 3_000;
  private static final int MOST_STEPS = 90_000;
  private static final int PIECE_STEPS = 15_000;
  private static final int BLOCK_STEPS = 500;

  /** One block in so many is held out. */
  private static final int BLOCKS = 4;

  /** One log's drives, and its sensors with their noise. */
  public record Log(Sensors sensors, List<LoggedDrive> drives) {}

  /** {@code firstBlock} carries the count of blocks on, so that short drives take turns too. */
  record Piece(Sensors sensors, LoggedDrive drive, int firstBlock) {}

  final List<Piece> pieces = new ArrayList<>();
  final double stepS;
  private final double offeredS;

  /** Of long logs it takes pieces from all over. */
  FitData(List<Log> logs, PlantSpec plant) {
    stepS = plant.stepS();
    List<Piece> all = new ArrayList<>();
    logs.forEach(log -> log.drives.forEach(drive -> cut(log.sensors, drive, all)));
    offeredS = all.stream().mapToDouble(piece -> piece.drive.durationS()).sum();
    double share = Math.min(1, MOST_STEPS * stepS / offeredS);
    double owedS = 0;
    int blocks = 0;
    for (Piece piece : all) {
      owedS += share * piece.drive.durationS();
      if (owedS > 0) {
        pieces.add(new Piece(piece.sensors, piece.drive, blocks));
        blocks += blockOf(piece.drive, piece.drive.rows() - 1) + 1;
        owedS -= piece.drive.durationS();
      }
    }
    if (fittedS() + heldOutS() < LEAST_STEPS * stepS || fittedS() == 0 || heldOutS() == 0) {
      throw new BadInputException(
          Text.format(
              "the logs have %.0f s of driving to fit to, and it takes %.0f s; the first seconds after each start or gap do not count",
              fittedS() + heldOutS(), LEAST_STEPS * stepS));
    }
  }

  boolean isFitted(Piece piece, int row) {
    return OpenLoop.hasRunIn(piece.drive, row, stepS) && !isHeldOut(piece, row);
  }

  boolean isHeldOut(Piece piece, int row) {
    return OpenLoop.hasRunIn(piece.drive, row, stepS)
        && (piece.firstBlock + blockOf(piece.drive, row)) % BLOCKS == BLOCKS - 1;
  }

  public double fittedS() {
    return pieces.stream()
        .mapToDouble(piece -> secondsOf(piece, row -> isFitted(piece, row)))
        .sum();
  }

  public double heldOutS() {
    return pieces.stream()
        .mapToDouble(piece -> secondsOf(piece, row -> isHeldOut(piece, row)))
        .sum();
  }

  /** All the driving that it could have used. */
  public double offeredS() {
    return offeredS;
  }

  private static double secondsOf(Piece piece, IntPredicate rows) {
    LoggedDrive drive = piece.drive;
    return IntStream.range(1, drive.rows())
        .filter(rows)
        .mapToDouble(row -> drive.timeS(row) - drive.timeS(row - 1))
        .sum();
  }

  private int blockOf(LoggedDrive drive, int row) {
    return (int) (drive.elapsedS(row) / (BLOCK_STEPS * stepS));
  }

  private void cut(Sensors sensors, LoggedDrive drive, List<Piece> into) {
    long count = (long) Math.ceil(drive.durationS() / (PIECE_STEPS * stepS));
    for (long i = 0; i < count; i++) {
      LoggedDrive part =
          drive.part((int) (i * drive.rows() / count), (int) ((i + 1) * drive.rows() / count));
      if (OpenLoop.hasRunIn(part, part.rows() - 1, stepS)) {
        into.add(new Piece(sensors, part, 0));
      }
    }
  }
}
