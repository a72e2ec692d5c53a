package io.fleetgov.core.internal.airpath;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.internal.Sha256;
import java.util.Arrays;
import java.util.stream.Collectors;

/** A value for every {@link AirPathParameter}. */
public final class AirPathParameters {
  private final double[] values;

  private AirPathParameters(double[] values) {
    this.values = values;
  }

  public static AirPathParameters defaults() {
    return new AirPathParameters(
        Arrays.stream(AirPathParameter.values()).mapToDouble(p -> p.defaultValue).toArray());
  }

  @SuppressWarnings("EnumOrdinal") // The array is built from values() and never leaves this class.
  public double get(AirPathParameter parameter) {
    return values[parameter.ordinal()];
  }

  /** Stored frames and models carry this, so the default plant's hash must never change. */
  public String hash() {
    // Hexadecimal, because decimal printing differs between JDK versions.
    String text =
        Arrays.stream(values).mapToObj(Double::toHexString).collect(Collectors.joining(","));
    return Sha256.of(text.getBytes(UTF_8)).substring(0, 16);
  }
}
