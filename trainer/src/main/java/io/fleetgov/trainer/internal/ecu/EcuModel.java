package io.fleetgov.trainer.internal.ecu;

import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.Scaling;
import io.fleetgov.core.internal.Constants;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.PackedModels;
import io.fleetgov.schemas.internal.format.FrameWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A model as the C library's {@code fleetgov_model} holds it. */
final class EcuModel {
  // The limits of fleetgov.h, which count the output as a layer and as a unit.
  static final int MAX_LAYERS = 5;
  static final int MAX_UNITS = 65;
  static final int MAX_WEIGHTS = 640;

  private EcuModel() {}

  /** Why the C library cannot run a model, if it cannot. */
  static Optional<String> obstacle(Model model) {
    if (model.approximator().isPresent() && model.network().isEmpty()) {
      return Optional.of("it is a Gaussian process, and the C library runs only networks");
    }
    List<Layer> layers = layersOf(model);
    int units = layers.stream().mapToInt(Layer::unitCount).sum();
    int weights = weightsOf(layers).length;
    if (layers.size() > MAX_LAYERS || units > MAX_UNITS || weights > MAX_WEIGHTS) {
      return Optional.of(
          Text.format(
              "it has %d hidden units in %d layer(s), with %d weights and biases, and the C library takes at most %d in %d, with %d",
              units - 1, layers.size() - 1, weights, MAX_UNITS - 1, MAX_LAYERS - 1, MAX_WEIGHTS));
    }
    double[] scales = scalingsOf(model).mapToDouble(Scaling::scale).toArray();
    boolean fitsFloat =
        Stream.of(
                    weightsOf(layers),
                    model.mbar(),
                    model.margins(),
                    scales,
                    scalingsOf(model).mapToDouble(Scaling::offset).toArray())
                .flatMapToDouble(Arrays::stream)
                .allMatch(number -> Math.abs(number) <= Float.MAX_VALUE)
            && Arrays.stream(scales).allMatch(scale -> Math.abs(scale) >= Float.MIN_NORMAL);
    return fitsFloat
        ? Optional.empty()
        : Optional.of("it has a number that is out of a float's range");
  }

  /** Telemetry's release is 0 for no model, and -1 for one that came in no release. */
  static Constants describe(NumberedModel numbered) {
    Model model = numbered.model();
    List<Layer> layers = layersOf(model);
    Constants constants =
        new Constants()
            .with("release", layers.isEmpty() ? 0 : FrameWriter.UNKNOWN_RELEASE)
            .with("version", numbered.version())
            .with("mbar", model.mbar());
    if (model.margins().length > 0) {
      constants.with("margins", model.margins()).with("has_margins", true);
    }
    return layers.isEmpty()
        ? constants
        : constants
            .with("offsets", scalingsOf(model).map(Scaling::offset).toList())
            .with("scales", scalingsOf(model).map(Scaling::scale).toList())
            .with("layer_count", layers.size())
            .with("units", layers.stream().map(Layer::unitCount).toList())
            .with("weights", weightsOf(layers));
  }

  private static List<Layer> layersOf(Model model) {
    return model.network().map(Network::layers).orElse(List.of());
  }

  private static Stream<Scaling> scalingsOf(Model model) {
    return model.network().stream().flatMap(network -> PackedModels.scalingsOf(network).stream());
  }

  private static double[] weightsOf(List<Layer> layers) {
    return layers.stream().map(PackedModels::numbersOf).flatMapToDouble(Arrays::stream).toArray();
  }
}
