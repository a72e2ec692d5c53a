package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.offline.CsvOutput;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.logs.internal.table.Table;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the commands that govern with no Kafka and write a CSV file. */
final class OfflineOptions {
  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A model file. With none, the governor has no network.")
  @Nullable Path modelFile;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "The CSV file to write.")
  Path out;

  NumberedModel model(PlantSpec plant) {
    return ModelRecords.readFileOrBaseline(modelFile, plant);
  }

  /** Refuses an output that would replace the command's input, or another file that it reads. */
  CsvOutput output(Path input, TableOptions table, PlantOptions plant) {
    Stream.concat(Stream.of(input, table.mapping, modelFile, plant.parameters), plant.jars.stream())
        .filter(Objects::nonNull)
        .forEach(file -> requireApart(out, file));
    return new CsvOutput(out, StopSignal.listen());
  }

  static void requireApart(Path out, Path input) {
    // Where the system has this link, it shows a file that the shell has redirected.
    Path read = input.equals(Table.STANDARD_INPUT) ? Path.of("/dev/stdin") : input;
    try {
      if (Files.isRegularFile(out) && Files.exists(read) && Files.isSameFile(out, read)) {
        throw new BadInputException(
            out + ": the output would overwrite this input; choose another name");
      }
    } catch (IOException e) {
      throw BadInputException.cannot("read", input, e);
    }
  }
}
