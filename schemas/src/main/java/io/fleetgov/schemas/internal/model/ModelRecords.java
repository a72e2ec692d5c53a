package io.fleetgov.schemas.internal.model;

import io.fleetgov.avro.LayerRecord;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Scaling;
import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.format.Columns;
import io.fleetgov.schemas.internal.format.JsonFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maps a model to and from its stored form. */
public final class ModelRecords {
  private ModelRecords() {}

  /** A record that still needs its version, creation time, training and scores. */
  public static ModelRecord.Builder describe(Model model, PlantSpec plant) {
    Network network = model.network().orElseThrow();
    return ModelRecord.newBuilder()
        .setPlantId(plant.id())
        .setPlantHash(plant.parameterHash())
        .setHorizonSteps(plant.horizonSteps())
        .setFeatureNames(plant.featureNames())
        .setInputOffsets(network.inputScalings().stream().map(Scaling::offset).toList())
        .setInputScales(network.inputScalings().stream().map(Scaling::scale).toList())
        .setLayers(network.layers().stream().map(ModelRecords::toRecord).toList())
        .setStepOffsetA(network.outputScaling().offset())
        .setStepScaleA(network.outputScaling().scale())
        .setConstraintNames(plant.constraintNames())
        .setMbar(Columns.toList(model.mbar()));
  }

  /**
   * The model of a record.
   *
   * @throws UnreadableRecordException if it is mis-shaped or made for another plant
   */
  public static Model toModel(ModelRecord record, PlantSpec plant) {
    requireSame("plant_id", record.getPlantId(), plant.id());
    requireSame("plant_hash", record.getPlantHash(), plant.parameterHash());
    requireSame("horizon_steps", record.getHorizonSteps(), plant.horizonSteps());
    requireSame("feature_names", record.getFeatureNames(), plant.featureNames());
    requireSame("constraint_names", record.getConstraintNames(), plant.constraintNames());
    List<Double> offsets = record.getInputOffsets();
    List<Double> scales = record.getInputScales();
    requireSame("count of input_offsets", offsets.size(), plant.featureNames().size());
    requireSame("count of input_scales", scales.size(), plant.featureNames().size());
    try {
      Network network =
          new Network(
              IntStream.range(0, scales.size())
                  .mapToObj(i -> new Scaling(offsets.get(i), scales.get(i)))
                  .toList(),
              record.getLayers().stream().map(ModelRecords::toLayer).toList(),
              new Scaling(record.getStepOffsetA(), record.getStepScaleA()));
      Model model = Model.of(network, Columns.toArray(record.getMbar()));
      model.requireFits(plant);
      return model;
    } catch (IllegalArgumentException e) {
      throw new UnreadableRecordException("the model is mis-shaped: " + e.getMessage(), e);
    }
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

  private static List<List<Double>> networkOf(ModelRecord record) {
    Stream<List<Double>> scaling =
        Stream.of(
            record.getInputOffsets(),
            record.getInputScales(),
            List.of(record.getStepOffsetA(), record.getStepScaleA()));
    Stream<List<Double>> weights =
        record.getLayers().stream()
            .flatMap(
                layer -> Stream.concat(layer.getWeights().stream(), Stream.of(layer.getBiases())));
    return Stream.concat(scaling, weights).toList();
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
