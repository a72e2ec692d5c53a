package io.fleetgov.app.internal.cli;

import io.fleetgov.core.Plant;
import io.fleetgov.logs.internal.files.MappingFile;
import io.fleetgov.logs.internal.table.ReadOptions;
import io.fleetgov.logs.internal.table.Table;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that settle what a file leaves open. */
@FlagGroup("Reading files")
final class TableOptions {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--column",
      paramLabel = "ROLE=NAME",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "The column, by heading or number, of one of: vehicle, time, date, speed, grade, power, current,"
              + " demand, previous, command, label, p_ca, omega_cp, p_sm, integrator, air_flow, v_cm, another plant's states, or a compressor map's map_speed, map_flow, map_ratio and map_line.")
  Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--unit",
      paramLabel = "ROLE=UNIT",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "A column's unit, as in speed=mph.")
  Map<String, String> units = new LinkedHashMap<>();

  @Option(
      names = "--sensor-noise",
      paramLabel = "ROLE=AMOUNT",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "A sensor's standard deviation, as in p_sm=0.5kPa (default: measured on the log).")
  Map<String, String> noises = new LinkedHashMap<>();

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where the file does not show it.")
  @Nullable String decimalMark;

  @Option(
      names = "--dates",
      paramLabel = "day-first|month-first",
      description = "How 04/03/2024 is meant, where the file does not show it.")
  @Nullable String dateOrder;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The code page of a file that does not mark it, as in windows-1251.")
  @Nullable String encoding;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A workbook's sheet, by name or number.")
  @Nullable String sheet;

  @Option(names = "--vehicle", paramLabel = "ID", description = "Read only this vehicle's rows.")
  @Nullable String vehicleId;

  @Option(
      names = "--max-step",
      paramLabel = "SECONDS",
      description = "A longer step in time is a gap (default: by the file's own rate).")
  @Nullable String maxStepS;

  @Option(
      names = "--mapping",
      paramLabel = "FILE",
      description =
          "The flags from --column to here, as inspect --save-mapping keeps them. Flags win.")
  @Nullable Path mapping;

  private final Map<String, String> settings = new LinkedHashMap<>();

  /** The mapping file's, and the flags over them. The file is read once, as it may be a pipe. */
  Map<String, String> settings(Plant plant) {
    if (mapping != null && settings.isEmpty()) {
      settings.putAll(MappingFile.read(mapping, plant));
    }
    columns.forEach((role, name) -> set(ReadOptions.COLUMN + role.toLowerCase(Locale.ROOT), name));
    units.forEach((role, unit) -> set(ReadOptions.UNIT + role.toLowerCase(Locale.ROOT), unit));
    noises.forEach((role, noise) -> set(ReadOptions.NOISE + role.toLowerCase(Locale.ROOT), noise));
    set("decimal", decimalMark);
    set("dates", dateOrder);
    set("encoding", encoding);
    set("sheet", sheet);
    set("vehicle", vehicleId);
    set("max-step", maxStepS);
    return settings;
  }

  Table open(Path file, Plant plant) {
    return new Table(
        file, ReadOptions.parse(ReadOptions.select(settings(plant), false), plant), bars());
  }

  Table openMap(Path file, Plant plant) {
    return new Table(
        file, ReadOptions.parse(ReadOptions.select(settings(plant), true), plant), bars());
  }

  ProgressBars bars() {
    return new ProgressBars(spec.commandLine().getErr(), Duration.ofSeconds(2));
  }

  private void set(String key, @Nullable String value) {
    if (value != null) {
      settings.put(key, value);
    }
  }
}
