package io.fleetgov.app.internal.cli;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.producers.internal.table.DecimalMark;
import io.fleetgov.producers.internal.table.ReadOptions;
import io.fleetgov.producers.internal.table.Table;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that settle what a file leaves open. */
final class TableOptions {
  @Option(
      names = "--column",
      paramLabel = "ROLE=NAME",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "The column, by heading or number, of one of: vehicle, time, speed, grade, power, current,"
              + " demand, previous, command, p_ca, omega_cp, p_sm, integrator, or another plant's states.")
  Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--unit",
      paramLabel = "ROLE=UNIT",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "A column's unit, as in speed=mph.")
  Map<String, String> units = new LinkedHashMap<>();

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where the file does not show it.")
  @Nullable DecimalMark decimalMark;

  Table open(Path file, PlantSpec plant) {
    return new Table(file, ReadOptions.parse(columns, units, decimalMark, plant));
  }
}
