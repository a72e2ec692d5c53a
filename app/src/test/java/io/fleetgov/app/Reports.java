package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.app.internal.report.FleetReport;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Plant;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.summary.HistoryReader;
import io.fleetgov.kafka.internal.summary.SummaryTopic;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.common.acl.AclOperation;

/** Holds what the summaries give against a scan of the decisions. */
public final class Reports {
  private static final Plant PLANT = new AirPathPlant();

  private Reports() {}

  /** Compares every figure of the report. Returns the frames that had to be summed all the same. */
  public static long assertEqualToAScan(
      Cluster cluster, Trust trust, Instant since, Duration window) {
    SummaryTopic topic = SummaryTopic.describe(cluster, AclOperation.READ);
    SummaryTopic shunned =
        new SummaryTopic(topic.decisionsId(), topic.partitions(), Optional.of("a test scans"));
    try (HistoryReader summed = new HistoryReader(cluster, PLANT, since, window, topic);
        HistoryReader scanned = new HistoryReader(cluster, PLANT, since, window, shunned)) {
      JsonNode expected = report(cluster, trust, since, scanned);

      assertThat(expected.required("samples_decided").asLong()).isPositive();
      assertSame("", report(cluster, trust, since, summed), expected);
      return summed.summaries().framesScanned();
    }
  }

  private static JsonNode report(
      Cluster cluster, Trust trust, Instant since, HistoryReader reader) {
    reader.readToEnd();
    FleetReport report = new FleetReport(cluster, PLANT, trust, reader);
    return report.summary(since).withAll(report.detail()).toJson();
  }

  /** Sums of doubles differ in their last digits with the order of adding. */
  private static void assertSame(String path, JsonNode actual, JsonNode expected) {
    if (expected.isContainerNode()) {
      assertThat(actual.size()).as("the size of %s", path).isEqualTo(expected.size());
      expected
          .properties()
          .forEach(
              each ->
                  assertSame(
                      path + "/" + each.getKey(), actual.path(each.getKey()), each.getValue()));
      for (int i = 0; expected.isArray() && i < expected.size(); i++) {
        assertSame(path + "/" + i, actual.path(i), expected.get(i));
      }
    } else if (expected.isDouble() && actual.isDouble()) {
      assertThat(actual.asDouble())
          .as(path)
          .isCloseTo(expected.asDouble(), within(1e-9 * Math.abs(expected.asDouble())));
    } else {
      assertThat(actual).as(path).isEqualTo(expected);
    }
  }
}
