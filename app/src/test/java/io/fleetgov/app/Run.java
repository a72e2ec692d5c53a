package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fleetgov.app.internal.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** One run of the command line, in this JVM. */
public record Run(int status, String out, String err) {
  /** Simulated logs with known labels. */
  public static final Path LOGS = Path.of("../log-readers/src/test/resources/logs");

  /** What the JVM says whenever it loads the vector module. */
  static final String INCUBATOR_WARNING = "WARNING: Using incubator modules: jdk.incubator.vector";

  public static Run of(Object... args) {
    return in(Map.of(), args);
  }

  public static Run in(Map<String, String> environment, Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            Arrays.stream(args).map(String::valueOf).toArray(String[]::new),
            environment,
            new PrintWriter(out),
            new PrintWriter(err));
    return new Run(status, out.toString(), err.toString());
  }

  /** The result of a run that must have succeeded. */
  public JsonNode json() throws IOException {
    assertThat(status).as(err).isZero();
    return new ObjectMapper().readTree(out);
  }

  /** Also relative to having no network, since gentler driving alone would shrink the gap. */
  public static void assertGapHalved(JsonNode report) {
    JsonNode first = report.get("models").get(0);
    JsonNode last = report.get("models").get(report.get("models").size() - 1);
    double ratio = last.get("nominal_rmse_a").asDouble() / first.get("nominal_rmse_a").asDouble();
    double drivingRatio =
        last.get("no_network_nominal_rmse_a").asDouble()
            / first.get("no_network_nominal_rmse_a").asDouble();
    assertThat(ratio).isLessThan(0.5).isLessThan(0.5 * drivingRatio);
  }

  public static List<CSVRecord> csv(Path file) throws IOException {
    try (CSVParser parser =
        CSVParser.parse(file, UTF_8, CSVFormat.DEFAULT.builder().setHeader().get())) {
      return parser.getRecords();
    }
  }

  public static double[] column(List<CSVRecord> rows, String name) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row.get(name))).toArray();
  }
}
