package io.fleetgov.app.internal.demo;

import io.fleetgov.dataset.internal.DatasetFolder;
import java.nio.file.Path;

/** Where each service keeps its files under a {@code --data-dir}. */
public record DataFolder(Path root) {
  /** Under the working directory. */
  public static final String DEFAULT = "fleetgov-data";

  public Path broker() {
    return root.resolve("broker");
  }

  public Path state() {
    return root.resolve("state");
  }

  public DatasetFolder dataset() {
    return new DatasetFolder(root.resolve("dataset"));
  }

  public Path signingKey() {
    return root.resolve("release.key");
  }

  Path model() {
    return root.resolve("model.json");
  }

  Path report() {
    return root.resolve("report.html");
  }
}
