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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Turns labels into dataset rows. */
public final class LabelRows {
  /** Avro's builder would fill this in, but costs more than all else that is done with a row. */
  private static final int ROW_FORMAT = 1;

  private LabelRows() {}

  /**
   * The frame's samples that can teach something: where the demand equals the previous command,
   * saturation already gives the answer.
   *
   * @throws UnreadableRecordException if the frame is not sound labels of this plant
   */
  public static List<DatasetRow> of(LabelFrame labels, long labelledMs, PlantSpec plant) {
    return of(labels, labelledMs, plant, splitOf(labels.getVehicleId(), labels.getTripId()));
  }

  static List<DatasetRow> of(LabelFrame labels, long labelledMs, PlantSpec plant, Split split) {
    requireSound(labels, plant);
    return IntStream.range(0, labels.getSequence().size())
        .filter(i -> isActive(labels, i))
        .mapToObj(
            i ->
                new DatasetRow(
                    ROW_FORMAT,
                    labels.getVehicleId(),
                    labels.getTripId(),
                    labels.getSequence().get(i),
                    split,
                    labels.getTimeS().get(i),
                    Columns.toList(Columns.row(labels.getState(), i)),
                    labels.getPreviousA().get(i),
                    labels.getDemandA().get(i),
                    labels.getNominalA().get(i),
                    labels.getLabelA().get(i),
                    binding(labels, i, plant),
                    labelledMs,
                    !labels.getBias().isEmpty(),
                    labels.getBias().isEmpty() ? 0 : labels.getBias().get(i),
                    predictionErrors(labels, i)))
        .toList();
  }

  /**
   * 70, 15 and 15 % of trips, by hash. Neighbouring samples are near copies, so a split by row
   * would test a network on what it was trained on. A trip must keep its split in every later
   * version.
   */
  static Split splitOf(String vehicleId, String tripId) {
    String hash = Sha256.of((vehicleId + "\0" + tripId).getBytes(UTF_8));
    long percentile = Long.parseLong(hash.substring(0, 12), 16) % 100;
    return percentile < 70 ? Split.TRAIN : percentile < 85 ? Split.VALIDATION : Split.TEST;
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
    return constraint == CommandAudit.NONE ? "none" : plant.constraints().get(constraint).name();
  }

  private static void requireSound(LabelFrame labels, PlantSpec plant) {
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
        || !columns.stream()
            .allMatch(c -> c.size() == samples && c.stream().allMatch(Double::isFinite))) {
      throw new UnreadableRecordException("the labels' columns are uneven or not finite");
    }
    List<Integer> binding = labels.getBinding();
    if (!binding.isEmpty()
        && (binding.size() != samples
            || binding.stream()
                .anyMatch(i -> i < CommandAudit.NONE || i >= plant.constraintCount()))) {
      throw new UnreadableRecordException("the labels' binding constraints are uneven or unknown");
    }
    // A single wild row would spoil the scaling of every later fit.
    for (int i = 0; i < samples; i++) {
      double previousA = labels.getPreviousA().get(i);
      double demandA = labels.getDemandA().get(i);
      double labelA = labels.getLabelA().get(i);
      if (plant.outsideEnvelope(Columns.row(labels.getState(), i), previousA).isPresent()
          || !plant.window().contains(demandA)
          || (labelA - previousA) * (labelA - demandA) > 0) {
        throw new UnreadableRecordException("a label or its sample is out of range");
      }
    }
  }
}
