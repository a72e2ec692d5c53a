package io.fleetgov.dataset.internal.export;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.Split;
import io.fleetgov.core.Plant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.format.TripMarks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/**
 * One column of an export.
 *
 * @param unit "" if it has none
 * @param value a String, Long, Double or Boolean, by the type; NaN is a missing number
 */
public record ExportColumn(
    String name, Type type, String unit, String meaning, Function<DatasetRow, Object> value) {
  public enum Type {
    TEXT,
    INTEGER,
    DOUBLE,
    BOOLEAN
  }

  /** The units that the names of states and constraints may end in. */
  private static final Map<String, String> UNITS_BY_SUFFIX =
      Map.of("_pa", "Pa", "_rad_s", "rad/s", "_kg", "kg", "_rad", "rad");

  /** The label comes last, where Weka looks for the class. */
  public static List<ExportColumn> of(Plant plant) {
    PlantSpec spec = plant.spec();
    String command = spec.commandUnit();
    List<ExportColumn> columns = new ArrayList<>();
    Collections.addAll(
        columns,
        new ExportColumn("vehicle_id", Type.TEXT, "", "The vehicle", DatasetRow::getVehicleId),
        new ExportColumn(
            "trip_id",
            Type.TEXT,
            "",
            "The trip; with '" + TripMarks.ESTIMATED + "' in it, the state is an estimate",
            DatasetRow::getTripId),
        new ExportColumn(
            "sequence",
            Type.INTEGER,
            "",
            "The sample's number in its trip",
            DatasetRow::getSequence),
        new ExportColumn(
            "split",
            Type.TEXT,
            "",
            "train, validation or test; the same for a whole trip, or for a stretch of a log",
            row -> nameOf(row.getSplit())),
        new ExportColumn(
            "labelled_ms",
            Type.INTEGER,
            "ms",
            "When it was labelled, since 1970 UTC; 0 if not known",
            DatasetRow::getLabelledMs),
        new ExportColumn(
            "time_s", Type.DOUBLE, "s", "The vehicle's own time", DatasetRow::getTimeS));
    for (int i = 0; i < spec.stateCount(); i++) {
      int variable = i;
      String name = spec.stateNames().get(i);
      columns.add(
          new ExportColumn(
              name,
              Type.DOUBLE,
              unitIn(name),
              "Feature: a state",
              row -> row.getState().get(variable)));
    }
    Collections.addAll(
        columns,
        new ExportColumn(
            "previous_a",
            Type.DOUBLE,
            command,
            "Feature: the previous command",
            DatasetRow::getPreviousA),
        new ExportColumn(
            "demand_a",
            Type.DOUBLE,
            command,
            "Feature: the demand, clamped to the window",
            DatasetRow::getDemandA),
        new ExportColumn(
            "estimated",
            Type.BOOLEAN,
            "",
            "Whether the state is that of "
                + UserOption.ROBUST
                + "'s estimator, and the label has margins",
            DatasetRow::getEstimated),
        new ExportColumn(
            "bias",
            Type.DOUBLE,
            PlantTraits.of(plant).biasUnit(),
            "The estimator's bias; missing without one",
            row -> row.getEstimated() ? row.getBias() : Double.NaN));
    for (int i = 0; i < spec.constraintCount(); i++) {
      int constraint = i;
      String name = spec.constraintNames().get(i);
      columns.add(
          new ExportColumn(
              "prediction_error_" + name,
              Type.DOUBLE,
              unitIn(name),
              "The estimator's prediction error; missing if not known",
              row ->
                  row.getPredictionErrors().isEmpty()
                      ? Double.NaN
                      : row.getPredictionErrors().get(constraint)));
    }
    Collections.addAll(
        columns,
        new ExportColumn(
            "binding",
            Type.TEXT,
            "",
            "The constraint that holds the label back, none or unknown",
            DatasetRow::getBinding),
        new ExportColumn(
            "nominal_a",
            Type.DOUBLE,
            command,
            "The nominal of the model then in service; no feature",
            DatasetRow::getNominalA),
        new ExportColumn(
            "label_a", Type.DOUBLE, command, "Target: the PRG's command", DatasetRow::getLabelA));
    return columns;
  }

  public static String nameOf(Split split) {
    return split.name().toLowerCase(Locale.ROOT);
  }

  static boolean isMissing(Object value) {
    return value instanceof Double number && number.isNaN();
  }

  private static String unitIn(String name) {
    return UNITS_BY_SUFFIX.keySet().stream()
        .filter(name::endsWith)
        .findFirst()
        .map(UNITS_BY_SUFFIX::get)
        .orElse("");
  }
}
