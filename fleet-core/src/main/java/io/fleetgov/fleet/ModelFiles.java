package io.fleetgov.fleet;

import io.fleetgov.core.Model;
import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Path;

/** Loads the model files that {@code train}, {@code demo} and {@code models export} write. */
public final class ModelFiles {
  private ModelFiles() {}

  /**
   * Reads a model for a plant's governors. It needs neither Kafka nor Weka. A file carries no
   * signature, so it is trusted as far as the place that it is read from.
   *
   * @throws IOException naming the file and the cause, if it cannot be read, is no sound model, or
   *     was made for another plant or other parameters
   */
  public static Model read(Path file, Plant plant) throws IOException {
    try {
      return ModelRecords.toModel(ModelRecords.readFile(file, plant.spec()), plant.spec());
    } catch (BadInputException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
