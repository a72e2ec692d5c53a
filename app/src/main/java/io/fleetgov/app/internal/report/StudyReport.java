package io.fleetgov.app.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fleetgov.app.internal.verdict.StudyVerdict;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.internal.traits.PlantTraits;
import io.fleetgov.lab.internal.study.Notebook;
import io.fleetgov.lab.internal.study.Row;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import io.fleetgov.schemas.internal.format.JsonFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Writes a study's results, its page and its models into a folder. */
public final class StudyReport {
  private static final int FORMAT_VERSION = 1;

  private final Path folder;

  /** Makes the folder now, so that a wrong one is refused before the study and not after. */
  public StudyReport(Path folder) {
    this.folder = folder;
    try {
      Files.createDirectories(folder.resolve("models"));
    } catch (IOException e) {
      throw BadInputException.cannot("write to", folder, e);
    }
  }

  /** Returns the findings, and where the files are. */
  public Figures write(Notebook notebook, Figures about) {
    List<Figures> findings = figures(notebook.findings());
    Figures results =
        new Figures()
            .with("format_version", FORMAT_VERSION)
            .withAll(about)
            .withRows("findings", findings);
    notebook.tables().forEach((name, rows) -> results.withRows(name, figures(rows)));
    Path json = folder.resolve("results.json");
    try {
      AtomicFile.write(
          json, out -> out.write((JsonFiles.pretty(results.toJson()) + "\n").getBytes(UTF_8)));
      for (Map.Entry<String, ModelRecord> model : notebook.models().entrySet()) {
        JsonFiles.write(
            folder.resolve("models").resolve(model.getKey() + ".json"), model.getValue());
      }
    } catch (IOException e) {
      throw BadInputException.cannot("write to", folder, e);
    }

    ObjectNode data = VehicleTraces.limitsOf(PlantTraits.of(new AirPathPlant()).newCharts());
    data.put("command_unit", "A").set("figures", results.toJson());
    data.set("verdict", StudyVerdict.of(results.toJson()).toJson());
    ObjectNode drives = data.putObject("drives");
    notebook
        .recordings()
        .forEach(
            (name, recording) -> {
              ObjectNode drive = drives.putObject(name);
              recording
                  .columns()
                  .forEach(
                      (column, values) ->
                          HtmlReport.putColumn(
                              drive, column, values.stream().mapToDouble(Double::doubleValue)));
            });
    Path page = folder.resolve("report.html");
    HtmlReport.write(page, "study.html", List.of("study.js"), data);
    return new Figures()
        .withAll(about)
        .with("results", json.toString())
        .with("report", page.toString())
        .withRows("findings", findings);
  }

  private static List<Figures> figures(List<Row> rows) {
    return rows.stream()
        .map(
            row -> {
              Figures figures = new Figures();
              row.cells().forEach(figures::withObject);
              return figures;
            })
        .toList();
  }
}
