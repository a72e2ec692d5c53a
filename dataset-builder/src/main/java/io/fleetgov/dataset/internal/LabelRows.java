package io.fleetgov.dataset.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.LabelFrame;
import io.fleetgov.avro.Split;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.core.internal.loop.CommandAudit;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.TripMarks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Turns labels into dataset rows. */
public final class LabelRows {
  /** Avro's builder would fill this in, but costs more than all else that is done with a row. */
  private static final int ROW_FORMAT = 1;

  private static final String BAD_COLUMNS = "the labels' columns are uneven or not finite";
  private static final String BAD_BINDING = "the labels' binding constraints are uneven or unknown";

  private static final int LOG_STRETCH_SAMPLES = 500;
  private static final List<Split> LOG_TURNS =
      List.of(
          Split.TRAIN,
          Split.TRAIN,
          Split.VALIDATION,
          Split.TRAIN,
          Split.TRAIN,
          Split.TRAIN,
          Split.TEST);

  private LabelRows() {}

  /**
   * The frame's samples that can teach something: where the demand equals the previous command,
   * saturation already gives the answer.
   *
   * @throws UnreadableRecordException if the frame is not sound labels of this plant
   */
  public static List<DatasetRow> of(LabelFrame labels, long labelledMs, PlantSpec plant) {
    return of(labels, labelledMs, plant, splitOf(labels));
  }

  static List<DatasetRow> of(LabelFrame labels, long labelledMs, PlantSpec plant, Split split) {
    requireShape(labels, plant);
    // Each column is unboxed once: a large fleet brings a million samples a second.
    double[][] state = labels.getState().stream().map(LabelRows::finite).toArray(double[][]::new);
    double[] timesS = finite(labels.getTimeS());
    double[] previousA = finite(labels.getPreviousA());
    double[] demandsA = finite(labels.getDemandA());
    double[] nominalsA = finite(labels.getNominalA());
    double[] labelsA = finite(labels.getLabelA());
    double[] bias = finite(labels.getBias());
    List<DatasetRow> rows = new ArrayList<>(timesS.length);
    double[] ownState = new double[state.length];
    for (int i = 0; i < timesS.length; i++) {
      for (int column = 0; column < state.length; column++) {
        ownState[column] = state[column][i];
      }
      // A single wild row would spoil the scaling of every later fit.
      if (plant.outsideEnvelope(ownState, previousA[i]).isPresent()
          || !plant.window().contains(demandsA[i])
          || (labelsA[i] - previousA[i]) * (labelsA[i] - demandsA[i]) > 0) {
        throw new UnreadableRecordException("a label or its sample is out of range");
      }
      String binding = binding(labels, i, plant);
      if (Double.compare(demandsA[i], previousA[i]) != 0) {
        rows.add(
            new DatasetRow(
                ROW_FORMAT,
                labels.getVehicleId(),
                labels.getTripId(),
                labels.getSequence().get(i),
                split,
                timesS[i],
                Columns.toList(ownState),
                previousA[i],
                demandsA[i],
                nominalsA[i],
                labelsA[i],
                binding,
                labelledMs,
                bias.length > 0,
                bias.length > 0 ? bias[i] : 0,
                bias.length > 0 ? predictionErrors(labels, i) : List.of()));
      }
    }
    return rows;
  }

  /**
   * 70, 15 and 15 % of trips, by hash. Neighbouring samples are near copies, so a split by row
   * would test a network on what it was trained on. A trip must keep its split in every later
   * version.
   */
  static Split splitOf(String vehicleId, String tripId) {
    long percentile = hashOf(vehicleId, tripId) % 100;
    return percentile < 70 ? Split.TRAIN : percentile < 85 ? Split.VALIDATION : Split.TEST;
  }

  /**
   * A fleet drives on until every split has trips, and a few logs would often leave one empty for
   * good. So a log's trip is cut into stretches, which are dealt to the splits in turn.
   */
  static Split splitOf(LabelFrame labels) {
    if (!labels.getTripId().startsWith(TripMarks.LOG) || labels.getSequence().isEmpty()) {
      return splitOf(labels.getVehicleId(), labels.getTripId());
    }
    long stretch = labels.getSequence().get(0) / LOG_STRETCH_SAMPLES;
    return LOG_TURNS.get(
        Math.floorMod(
            hashOf(labels.getVehicleId(), labels.getTripId()) + stretch, LOG_TURNS.size()));
  }

  private static long hashOf(String vehicleId, String tripId) {
    return Long.parseLong(
        Sha256.of((vehicleId + "\0" + tripId).getBytes(UTF_8)).substring(0, 12), 16);
  }

  static boolean isActive(LabelFrame labels, int sample) {
    return !labels.getDemandA().get(sample).equals(labels.getPreviousA().get(sample));
  }

  private static List<Double> predictionErrors(LabelFrame labels, int sample) {
    double[] errors = Columns.row(labels.getPredictionErrors(), sample);
    return Arrays.stream(errors).allMatch(Double::isFinite) ? Columns.toList(errors) : List.of();
  }

  private static String binding(LabelFrame labels, int sample, PlantSpec plant) {
    if (labels.getBinding().isEmpty()) {
      return "unknown";
    }
    int constraint = labels.getBinding().get(sample);
    if (constraint < CommandAudit.NONE || constraint >= plant.constraintCount()) {
      throw new UnreadableRecordException(BAD_BINDING);
    }
    return constraint == CommandAudit.NONE ? "none" : plant.constraints().get(constraint).name();
  }

  private static void requireShape(LabelFrame labels, PlantSpec plant) {
    if (!plant.isNamedBy(labels.getPlantId(), labels.getPlantHash())) {
      throw new UnreadableRecordException("the labels are of another plant");
    }
    List<List<Double>> columns = new ArrayList<>(labels.getState());
    Collections.addAll(
        columns,
        labels.getTimeS(),
        labels.getPreviousA(),
        labels.getDemandA(),
        labels.getNominalA(),
        labels.getLabelA());
    if (!labels.getBias().isEmpty()) {
      columns.add(labels.getBias());
    }
    int samples = labels.getSequence().size();
    List<List<Double>> errors = labels.getPredictionErrors();
    if (labels.getState().size() != plant.stateCount()
        || errors.size() != (labels.getBias().isEmpty() ? 0 : plant.constraintCount())
        || errors.stream().anyMatch(column -> column.size() != samples)
        || columns.stream().anyMatch(column -> column.size() != samples)) {
      throw new UnreadableRecordException(BAD_COLUMNS);
    } else if (!labels.getBinding().isEmpty() && labels.getBinding().size() != samples) {
      throw new UnreadableRecordException(BAD_BINDING);
    }
  }

  private static double[] finite(List<Double> column) {
    double[] values = Columns.toArray(column);
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new UnreadableRecordException(BAD_COLUMNS);
      }
    }
    return values;
  }
}
