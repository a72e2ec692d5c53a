package io.fleetgov.fleet.internal.release;

import io.fleetgov.core.Layer;
import io.fleetgov.core.Model;
import io.fleetgov.core.Network;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Scaling;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model's section of a {@link ReleasePackage}. */
public final class PackedModels {
  private static final int LEFT_OUT = 0;
  private static final int NETWORK = 1;

  /** Weights and biases. Twice as many keep a package within what a vehicle reads. */
  private static final int MAX_NUMBERS = 4_096;

  private static final int MAX_LAYERS = 64;

  private PackedModels() {}

  /** Those of the inputs, and then that of the output. */
  public static List<Scaling> scalingsOf(Network network) {
    return Stream.concat(network.inputScalings().stream(), Stream.of(network.outputScaling()))
        .toList();
  }

  /** For each unit in turn, its bias and then its weights. */
  public static double[] numbersOf(Layer layer) {
    double[] biases = layer.biases();
    return IntStream.range(0, biases.length)
        .boxed()
        .flatMapToDouble(
            unit ->
                DoubleStream.concat(
                    DoubleStream.of(biases[unit]), Arrays.stream(layer.weights(unit))))
        .toArray();
  }

  /** A Gaussian process or a large network is left out, and only its version stands there. */
  static PackageBytes pack(NumberedModel numbered) {
    Model model = numbered.model();
    List<Layer> layers = model.network().map(Network::layers).orElse(List.of());
    PackageBytes out = new PackageBytes().whole(numbered.version(), Long.BYTES);
    if (model.approximator().isPresent() != model.network().isPresent()
        || layers.size() > MAX_LAYERS
        || layers.stream().mapToLong(layer -> layer.unitCount() * (layer.inputCount() + 1L)).sum()
            > MAX_NUMBERS) {
      return out.whole(LEFT_OUT, Short.BYTES);
    }
    List<Scaling> scalings = model.network().map(PackedModels::scalingsOf).orElse(List.of());
    out.whole(NETWORK, Short.BYTES)
        .whole(model.bisectionSteps(), Short.BYTES)
        .numbers(model.mbar())
        .numbers(model.hasRbar() ? model.rbar() : new double[0])
        .numbers(model.margins())
        .whole(layers.size(), Short.BYTES)
        .numbers(scalings.stream().mapToDouble(Scaling::offset).toArray())
        .numbers(scalings.stream().mapToDouble(Scaling::scale).toArray());
    layers.forEach(layer -> out.whole(layer.unitCount(), Short.BYTES).numbers(numbersOf(layer)));
    return out;
  }

  /**
   * Empty if the model was left out.
   *
   * @throws IllegalArgumentException if it is mis-shaped
   * @throws BufferUnderflowException if it ends too early
   */
  static Optional<NumberedModel> unpack(ByteBuffer in, PlantSpec plant) {
    long version = in.getLong();
    if (in.getChar() != NETWORK) {
      return Optional.empty();
    }
    int bisectionSteps = in.getChar();
    double[] mbar = numbers(in);
    double[] rbar = numbers(in);
    double[] margins = numbers(in);
    Model model = network(in).map(Model::of).orElse(Model.baseline(plant));
    model =
        (rbar.length > 0 ? model.withRbar(rbar) : model.withMbar(mbar))
            .withMargins(margins)
            .withBisectionSteps(bisectionSteps);
    model.requireFits(plant);
    return Optional.of(new NumberedModel(version, model));
  }

  private static Optional<Network> network(ByteBuffer in) {
    int layerCount = in.getChar();
    double[] offsets = numbers(in);
    double[] scales = numbers(in);
    if (layerCount == 0) {
      return Optional.empty();
    } else if (offsets.length == 0 || offsets.length != scales.length) {
      throw new IllegalArgumentException("its offsets and scales do not pair up");
    }
    List<Scaling> scalings =
        IntStream.range(0, scales.length)
            .mapToObj(i -> new Scaling(offsets[i], scales[i]))
            .toList();
    List<Layer> layers = new ArrayList<>();
    while (layers.size() < layerCount) {
      layers.add(layer(in));
    }
    int inputs = scalings.size() - 1;
    return Optional.of(new Network(scalings.subList(0, inputs), layers, scalings.get(inputs)));
  }

  private static Layer layer(ByteBuffer in) {
    int units = in.getChar();
    double[] numbers = numbers(in);
    if (units == 0 || numbers.length == 0 || numbers.length % units != 0) {
      throw new IllegalArgumentException(
          "a layer of " + units + " units has " + numbers.length + " numbers");
    }
    int each = numbers.length / units;
    double[][] weights = new double[units][];
    Arrays.setAll(weights, unit -> Arrays.copyOfRange(numbers, unit * each + 1, (unit + 1) * each));
    return new Layer(
        weights, IntStream.range(0, units).mapToDouble(unit -> numbers[unit * each]).toArray());
  }

  private static double[] numbers(ByteBuffer in) {
    double[] numbers = new double[in.getChar()];
    Arrays.setAll(numbers, i -> in.getDouble());
    return numbers;
  }
}
