package io.fleetgov.kafka.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.internal.Budget;
import io.fleetgov.schemas.Topics;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * Carries the budget that a decision was made under, so that the trainer and the reports need not
 * be told. It is a header, since released readers refuse a record with a new field.
 */
public final class BudgetHeader {
  private static final String NAME = "fleetgov.budget.v1";

  private BudgetHeader() {}

  /** No header for no budget. */
  public static Headers add(Budget budget, Headers headers) {
    return budget.isSet()
        ? headers.add(NAME, Integer.toString(budget.predictions()).getBytes(UTF_8))
        : headers;
  }

  static Budget read(Headers headers) {
    Header header = headers.lastHeader(NAME);
    try {
      return header == null || header.value() == null
          ? Budget.NONE
          : Budget.of(Integer.parseInt(new String(header.value(), UTF_8)));
    } catch (IllegalArgumentException damaged) {
      return Budget.NONE;
    }
  }

  /** That of the cluster's latest decision; none if there is no decision. */
  public static Budget ofLatestDecision(Cluster cluster) {
    try (TopicReader decisions = new TopicReader(cluster, Topics.DECISIONS, 0)) {
      return decisions.latest().map(record -> read(record.headers())).orElse(Budget.NONE);
    }
  }
}
