package io.fleetgov.app;

import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.onboard.OnBoardClient;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/**
 * A vehicle in a process of its own, on any release's client. It drives, and prints each release
 * that it takes, for ten minutes at most.
 */
public final class VehicleProgram {
  private VehicleProgram() {}

  /** Takes Kafka's address, the public key and the release file. */
  public static void main(String[] args) throws Exception {
    Plant plant = new AirPathPlant();
    double[] state = plant.equilibrium(150);

    try (OnBoardClient client =
        OnBoardClient.builder(plant, "own-process", Path.of(args[2]))
            .kafka(Map.of("bootstrap.servers", args[0]))
            .publicKey(Path.of(args[1]))
            .start()) {
      long release = -1;
      for (int step = 0; step < 60_000; step++) {
        client.decide(0.01 * step, state, 150, 151);
        if (client.release() != release) {
          release = client.release();
          System.out.println(
              "release "
                  + release
                  + ": model "
                  + client.modelVersion()
                  + ", refused "
                  + client.recordsRefused());
        }
        Thread.sleep(10);
      }
    }
  }

  /** Its output goes to {@code vehicle.log} in the folder, which must have {@code fleet.pub}. */
  static Process start(Path libraries, String heap, String bootstrapServers, Path folder)
      throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx" + heap,
            "-Dlogback.configurationFile="
                + Path.of("src/main/resources/logback.xml").toAbsolutePath(),
            "-cp",
            "target/test-classes" + File.pathSeparator + libraries + File.separator + "*",
            VehicleProgram.class.getName(),
            bootstrapServers,
            folder.resolve("fleet.pub").toString(),
            folder.resolve("release.bin").toString())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("vehicle.log").toFile())
        .start();
  }
}
