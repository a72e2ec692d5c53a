package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.Split;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.dataset.internal.DatasetFolder;
import io.fleetgov.dataset.internal.export.ExportFormat;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import weka.core.Instance;
import weka.core.Instances;

/** Import, training and export, with no broker. DuckDB and Weka read back what we write. */
class DatasetFilesTest {
  private static final PlantSpec SPEC = new AirPathPlant().spec();
  private static final List<String> AWKWARD_IDS =
      List.of(
          "=1+1",
          "../x",
          "say \"hi\", it's 100%",
          "two\nlines",
          "a\\n;=2",
          "?",
          "'=x",
          "# 7",
          "@data",
          "B\u00fcs \u4e03");

  @TempDir Path folder;

  @Test
  void aLogBecomesAModelFile() throws IOException {
    Path profile =
        Files.writeString(
            folder.resolve("steps.csv"),
            "time_s,current_a\n"
                + IntStream.rangeClosed(0, 40)
                    .mapToObj(i -> i + "," + (130 + i * 67 % 165) + "\n")
                    .collect(Collectors.joining()));
    Path log = folder.resolve("log.csv");
    Path model = folder.resolve("model.json");
    Run.of("simulate", "--profile", profile, "--out", log, "--json").json();

    JsonNode imported = dataset("import", log).json();
    JsonNode trained = Run.of("train", "--data-dir", folder, "--out", model, "--json").json();

    assertThat(imported.get("samples_labelled").asInt()).isEqualTo(4_000);
    assertThat(imported.get("warnings")).isEmpty();
    assertThat(trained.get("beats_no_model").asBoolean()).isTrue();
    assertThat(Run.of("train", "--data-dir", folder, "--reproduce", model).status()).isZero();
  }

  @Test
  void aRowCountsOnceWhateverFileItComesIn() throws IOException {
    List<String> lines = Files.readAllLines(Run.LOGS.resolve("steps.csv"));
    int start =
        dataset("import", Files.write(folder.resolve("start.csv"), lines.subList(0, 100)))
            .json()
            .get("rows_new")
            .asInt();
    JsonNode grown = dataset("import", Run.LOGS.resolve("steps.csv")).json();
    dataset("export", "--out", folder.resolve("all.csv")).json();

    long active =
        Run.csv(Run.LOGS.resolve("steps.csv")).stream()
            .filter(row -> !row.get("demand_a").equals(row.get("previous_a")))
            .count();
    assertThat(grown.get("rows_known").asInt()).isEqualTo(start).isPositive();
    assertThat(rows(2)).hasSize((int) active);
    Path rounded =
        Files.write(
            folder.resolve("rounded.csv"),
            lines.stream().map(line -> line.replaceAll("(\\.\\d{13})\\d+", "$1")).toList());
    for (Path again : List.of(Run.LOGS.resolve("steps.csv"), folder.resolve("all.csv"), rounded)) {
      assertThat(
              OnBroker.counts(dataset("import", again).json(), "rows_new", "rows_known", "version"))
          .containsExactly(0, (int) active, 2);
    }
  }

  @Test
  void aLogsOwnLabelsAreCheckedAndNotTakenOnTrust() throws IOException {
    String text = Files.readString(Run.LOGS.resolve("steps.csv")).replace("command_a", "label_a");
    Path log =
        Files.writeString(folder.resolve("log.csv"), text.replaceFirst(",150.0\n", ",153.0\n"));

    JsonNode result = dataset("import", log).json();

    assertThat(result.get("labels_compared").asInt()).isEqualTo(300);
    assertThat(result.get("warnings").toString())
        .contains("1 of its 300 labels differ from this plant's PRG by up to 3.00 A");
  }

  @ParameterizedTest
  @EnumSource(ExportFormat.class)
  void anotherReaderGetsEveryValueBackToTheBit(ExportFormat format) throws Exception {
    dataset("import", awkwardLog(), "--robust").json();
    Path file = folder.resolve("out." + format.extension());

    dataset("export", "--out", file).json();

    List<List<Object>> expected = new ArrayList<>();
    for (DatasetRow row : rows(1)) {
      String id = row.getVehicleId();
      List<Object> cells = new ArrayList<>();
      Collections.addAll(
          cells,
          format == ExportFormat.CSV && id.matches("'?[=@].*") ? "'" + id : id,
          row.getTripId(),
          (double) row.getSequence(),
          row.getSplit().name().toLowerCase(Locale.ROOT),
          (double) row.getLabelledMs(),
          row.getTimeS());
      cells.addAll(row.getState());
      Collections.addAll(cells, row.getPreviousA(), row.getDemandA(), "true", row.getBias());
      cells.addAll(
          row.getPredictionErrors().isEmpty()
              ? Collections.nCopies(3, null)
              : row.getPredictionErrors());
      Collections.addAll(cells, row.getBinding(), row.getNominalA(), row.getLabelA());
      expected.add(cells);
    }
    assertThat(rows(1).stream().map(DatasetRow::getVehicleId).distinct())
        .containsExactlyInAnyOrderElementsOf(AWKWARD_IDS);
    assertThat(expected)
        .anyMatch(cells -> cells.contains(null))
        .anyMatch(cells -> !cells.contains(null));
    assertThat(format == ExportFormat.ARFF ? readWithWeka(file) : readWithDuckDb(file))
        .isEqualTo(expected);
  }

  @Test
  void guardedIdsComeBackAsTheyWere() throws IOException {
    dataset("import", awkwardLog()).json();
    dataset("export", "--out", folder.resolve("all.csv")).json();

    assertThat(dataset("import", folder.resolve("all.csv")).json().get("rows_new").asInt())
        .isZero();
  }

  @Test
  void anEstimatedIntegratorStaysMarkedThroughAnExport() throws IOException {
    String text = Files.readString(Run.LOGS.resolve("steps.csv")).replace("integrator_kg", "other");
    dataset("import", Files.writeString(folder.resolve("log.csv"), text)).json();
    JsonNode export = dataset("export", "--out", folder.resolve("new") + "/").json();

    JsonNode card = new ObjectMapper().readTree(new File(export.get("card").asText()));
    assertThat(card.at("/coverage/rows_with_estimated_integrator")).isEqualTo(export.get("rows"));
    assertThat(
            Run.of("inspect", export.get("out").asText(), "--json")
                .json()
                .get("state_source")
                .asText())
        .isEqualTo("estimated");
  }

  @Test
  void theCardDescribesTheChosenVersionAndSplit() throws Exception {
    dataset("import", awkwardLog()).json();
    dataset("import", Run.LOGS.resolve("steps-logger.tsv")).json();
    Path outs = Files.createDirectory(folder.resolve("outs"));

    dataset("export", "--snapshot", 1, "--split", "test", "--format", "parquet", "--out", outs)
        .json();

    Path file = outs.resolve("dataset-1-test.parquet");
    JsonNode card =
        new ObjectMapper().readTree(outs.resolve("dataset-1-test.parquet.card.json").toFile());
    List<DatasetRow> test = rows(1).stream().filter(row -> row.getSplit() == Split.TEST).toList();
    assertThat(readWithDuckDb(file)).hasSameSizeAs(test).isNotEmpty();
    assertThat(card.get("sha256").asText()).isEqualTo(Sha256.of(Files.readAllBytes(file)));
    assertThat(card.at("/labeller/plant_hash").asText()).isEqualTo(SPEC.parameterHash());
    assertThat(card.get("vehicles").findValuesAsText("vehicle_id"))
        .hasSameElementsAs(test.stream().map(DatasetRow::getVehicleId).toList());
    assertThat(
            card.at("/coverage/strata")
                .valueStream()
                .mapToInt(stratum -> stratum.get("rows").asInt())
                .sum())
        .isEqualTo(test.size());
    assertThat(card.at("/columns/7/unit").asText()).isEqualTo("rad/s");
    assertThat(card.at("/columns/7/max").asDouble())
        .isEqualTo(test.stream().mapToDouble(row -> row.getState().get(1)).max().orElseThrow());
  }

  @Test
  void whatCannotBeDoneIsRefusedAndLeavesNothing() throws IOException {
    Path log = Run.LOGS.resolve("steps.csv");
    Path out = folder.resolve("out.parquet");
    OnBroker.assertRefused(dataset("export", "--out", out), "holds no dataset");
    OnBroker.assertRefused(
        dataset(
            "import",
            Files.write(folder.resolve("steady.csv"), Files.readAllLines(log).subList(0, 5))),
        "nothing to teach");
    dataset("import", log).json();

    OnBroker.assertRefused(dataset("import", log, "--robust"), "without --robust");
    OnBroker.assertRefused(dataset("export", "--out", out, "--snapshot", 9), "no version 9");
    OnBroker.assertRefused(
        dataset("export", "--out", folder.resolve("dataset/segments/a.csv")), "inside the dataset");
    OnBroker.assertRefused(dataset("export", "--out", folder.resolve("out.xlsx")), "--format");
    Files.write(
        folder.resolve("dataset/segments/00000001.avro"), new byte[1], StandardOpenOption.APPEND);
    OnBroker.assertRefused(dataset("export", "--out", out), "has changed");
    assertThat(folder).isDirectoryNotContaining("glob:**/out.*");
  }

  private Path awkwardLog() throws IOException {
    List<String> lines = Files.readAllLines(Run.LOGS.resolve("steps.csv"));
    Stream<String> rows =
        lines.stream()
            .skip(1)
            .flatMap(
                line ->
                    AWKWARD_IDS.stream()
                        .map(id -> line.replace("bench-1", '"' + id.replace("\"", "\"\"") + '"')));
    return Files.write(
        folder.resolve("awkward.csv"), Stream.concat(Stream.of(lines.get(0)), rows).toList());
  }

  private Run dataset(Object... args) {
    return Run.of(
        Stream.of(Stream.of("dataset"), Stream.of(args), Stream.of("--data-dir", folder, "--json"))
            .flatMap(part -> part)
            .toArray());
  }

  private List<DatasetRow> rows(long version) {
    DatasetFolder dataset = new DatasetFolder(folder.resolve("dataset"));
    List<DatasetRow> rows = new ArrayList<>();
    dataset.forEachRow(dataset.snapshot(version).orElseThrow(), rows::add);
    return rows;
  }

  private static List<List<Object>> readWithDuckDb(Path file) throws SQLException {
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:", offline);
        Statement query = duck.createStatement();
        ResultSet result = query.executeQuery("FROM '" + file + "'")) {
      List<List<Object>> rows = new ArrayList<>();
      while (result.next()) {
        List<Object> cells = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          Object cell = result.getObject(column);
          cells.add(
              cell instanceof Number number
                  ? (Object) number.doubleValue()
                  : Objects.toString(cell, null));
        }
        rows.add(cells);
      }
      return rows;
    }
  }

  private static List<List<Object>> readWithWeka(Path file) throws IOException {
    try (BufferedReader reader = Files.newBufferedReader(file)) {
      return new Instances(reader)
          .stream()
              .map(
                  row ->
                      IntStream.range(0, row.numAttributes())
                          .mapToObj(column -> cell(row, column))
                          .toList())
              .toList();
    }
  }

  private static Object cell(Instance row, int column) {
    if (row.isMissing(column)) {
      return null;
    }
    return row.attribute(column).isNumeric() ? (Object) row.value(column) : row.stringValue(column);
  }
}
