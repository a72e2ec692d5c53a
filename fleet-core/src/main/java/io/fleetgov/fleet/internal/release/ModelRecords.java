package io.fleetgov.fleet.internal.release;

import io.fleetgov.avro.LayerRecord;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Approximator;
import io.fleetgov.core.GaussianProcess;
import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Scaling;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maps a model to and from its stored form. */
public final class ModelRecords {
  static {
    // A builder decodes the defaults that it fills in.
    RecordFormats.trustGeneratedClasses();
  }

  private ModelRecords() {}

  /** A record that still needs its version, creation time, training and scores. */
  public static ModelRecord.Builder describe(Model model, PlantSpec plant) {
    Approximator approximator = model.approximator().orElseThrow();
    ModelRecord.Builder record =
        ModelRecord.newBuilder()
            .setPlantId(plant.id())
            .setPlantHash(plant.parameterHash())
            .setHorizonSteps(plant.horizonSteps())
            .setFeatureNames(plant.featureNames())
            .setInputOffsets(approximator.inputScalings().stream().map(Scaling::offset).toList())
            .setInputScales(approximator.inputScalings().stream().map(Scaling::scale).toList())
            .setLayers(
                model.network().stream()
                    .flatMap(network -> network.layers().stream())
                    .map(ModelRecords::toRecord)
                    .toList())
            .setStepOffsetA(approximator.outputScaling().offset())
            .setStepScaleA(approximator.outputScaling().scale())
            .setConstraintNames(plant.constraintNames())
            .setMbar(model.hasRbar() ? List.of() : Columns.toList(model.mbar()))
            .setRbar(model.hasRbar() ? Columns.toList(model.rbar()) : List.of())
            .setBisectionSteps(model.bisectionSteps())
            .setMargins(Columns.toList(model.margins()));
    if (approximator instanceof GaussianProcess process) {
      record
          .setGpGamma(process.gamma())
          .setGpPoints(Columns.toLists(process.pointCount(), process::point))
          .setGpWeights(Columns.toList(process.weights()));
    }
    return record;
  }

  /**
   * The model of a record.
   *
   * @throws UnreadableRecordException if it is mis-shaped or made for another plant
   */
  public static Model toModel(ModelRecord record, PlantSpec plant) {
    requireSame("plant_id", record.getPlantId(), plant.id());
    requireSame(
        "plant_hash, which stands for the parameters that it was trained for,",
        record.getPlantHash(),
        plant.parameterHash());
    requireSame("horizon_steps", record.getHorizonSteps(), plant.horizonSteps());
    requireSame("feature_names", record.getFeatureNames(), plant.featureNames());
    requireSame("constraint_names", record.getConstraintNames(), plant.constraintNames());

    requireSame(
        "count of input_offsets", record.getInputOffsets().size(), plant.featureNames().size());
    requireSame(
        "count of input_scales", record.getInputScales().size(), plant.featureNames().size());
    try {
      if (!record.getMbar().isEmpty() && !record.getRbar().isEmpty()) {
        throw new IllegalArgumentException("it has both mbar and rbar");
      }
      Model model =
          Model.of(approximatorOf(record), Columns.toArray(record.getMbar()))
              .withBisectionSteps(record.getBisectionSteps())
              .withMargins(Columns.toArray(record.getMargins()));
      if (!record.getRbar().isEmpty()) {
        model = model.withRbar(Columns.toArray(record.getRbar()));
      }
      model.requireFits(plant);
      return model;
    } catch (IllegalArgumentException e) {
      throw new UnreadableRecordException("the model is mis-shaped: " + e.getMessage(), e);
    }
  }

  private static Approximator approximatorOf(ModelRecord record) {
    List<Scaling> inputs =
        IntStream.range(0, record.getInputScales().size())
            .mapToObj(
                i -> new Scaling(record.getInputOffsets().get(i), record.getInputScales().get(i)))
            .toList();
    Scaling output = new Scaling(record.getStepOffsetA(), record.getStepScaleA());
    if (record.getGpPoints().isEmpty()) {
      return new Network(
          inputs, record.getLayers().stream().map(ModelRecords::toLayer).toList(), output);
    } else if (!record.getLayers().isEmpty()) {
      throw new IllegalArgumentException("it has both layers and gp_points");
    }
    return new GaussianProcess(
        inputs,
        record.getGpGamma(),
        record.getGpPoints().stream().map(Columns::toArray).toArray(double[][]::new),
        Columns.toArray(record.getGpWeights()),
        output);
  }

  /**
   * Reads a model file, or gives the baseline if there is none.
   *
   * @throws BadInputException naming the file and what is wrong with it
   */
  public static NumberedModel readFileOrBaseline(@Nullable Path file, PlantSpec plant) {
    if (file == null) {
      return NumberedModel.baseline(plant);
    }
    ModelRecord record = readFile(file, plant);
    return new NumberedModel(record.getVersion(), toModel(record, plant));
  }

  /** The record of a model file, refused as above unless it is a sound model of the plant. */
  public static ModelRecord readFile(Path file, PlantSpec plant) {
    try {
      ModelRecord record = JsonFiles.read(file, ModelRecord.class);
      toModel(record, plant);
      return record;
    } catch (UnreadableRecordException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Whether two records have the same weights and scaling, to the bit. */
  public static boolean haveSameNetwork(ModelRecord a, ModelRecord b) {
    return networkOf(a).equals(networkOf(b));
  }

  /** Whether two records would govern alike. */
  public static boolean areSameModel(ModelRecord a, ModelRecord b) {
    return haveSameNetwork(a, b)
        && a.getMbar().equals(b.getMbar())
        && a.getRbar().equals(b.getRbar())
        && a.getMargins().equals(b.getMargins())
        && a.getBisectionSteps() == b.getBisectionSteps();
  }

  /** The units of each hidden layer; none for a Gaussian process. */
  public static List<Integer> hiddenUnits(ModelRecord record) {
    return record.getLayers().stream()
        .limit(Math.max(0, record.getLayers().size() - 1))
        .map(layer -> layer.getBiases().size())
        .toList();
  }

  private static List<List<Double>> networkOf(ModelRecord record) {
    Stream<List<Double>> scaling =
        Stream.of(
            record.getInputOffsets(),
            record.getInputScales(),
            List.of(record.getStepOffsetA(), record.getStepScaleA(), record.getGpGamma()),
            record.getGpWeights());
    Stream<List<Double>> weights =
        record.getLayers().stream()
            .flatMap(
                layer -> Stream.concat(layer.getWeights().stream(), Stream.of(layer.getBiases())));
    return Stream.concat(Stream.concat(scaling, weights), record.getGpPoints().stream()).toList();
  }

  private static void requireSame(String what, Object found, Object needed) {
    if (!needed.equals(found)) {
      throw new UnreadableRecordException(
          "the model's " + what + " is " + Text.quote(found.toString()) + ", not " + needed);
    }
  }

  private static LayerRecord toRecord(Layer layer) {
    return new LayerRecord(
        Columns.toLists(layer.unitCount(), layer::weights), Columns.toList(layer.biases()));
  }

  private static Layer toLayer(LayerRecord layer) {
    return new Layer(
        layer.getWeights().stream().map(Columns::toArray).toArray(double[][]::new),
        Columns.toArray(layer.getBiases()));
  }
}
