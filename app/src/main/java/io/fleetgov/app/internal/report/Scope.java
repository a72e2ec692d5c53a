package io.fleetgov.app.internal.report;

import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.kafka.internal.TopicSpan;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.internal.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which records a report counts.
 *
 * @param since only records and releases from then on
 * @param window the length of the time windows
 */
public record Scope(Instant since, Duration window) {
  /** Each window takes memory for each vehicle. */
  private static final int MAX_WINDOWS = 1_000;

  private static final int PREFERRED_WINDOWS = 60;
  private static final List<Long> ROUND_WINDOWS_S =
      List.of(1L, 2L, 5L, 10L, 30L, 60L, 300L, 900L, 3_600L, 21_600L, 86_400L);

  /**
   * Fits a cluster's decisions.
   *
   * @param last the time up to the newest decision, or null for all that is retained
   * @param window null for a round length that gives at most 60
   */
  public static Scope of(Cluster cluster, @Nullable Duration last, @Nullable Duration window) {
    TopicSpan span =
        TopicSpan.of(cluster, Topics.DECISIONS).orElse(new TopicSpan(Instant.now(), Instant.now()));
    Instant since = last == null ? Instant.EPOCH : span.last().minus(last);
    Duration covered =
        Duration.between(since.isAfter(span.first()) ? since : span.first(), span.last());
    if (window != null && covered.dividedBy(window) > MAX_WINDOWS) {
      throw new BadInputException(
          "the decisions span "
              + covered.toSeconds()
              + " s, which makes over "
              + MAX_WINDOWS
              + " windows; raise --window, or give --last");
    }
    return new Scope(since, window != null ? window : roundWindow(covered));
  }

  public static Duration roundWindow(Duration covered) {
    long leastS = covered.toSeconds() / PREFERRED_WINDOWS + 1;
    return Duration.ofSeconds(
        ROUND_WINDOWS_S.stream().filter(seconds -> seconds >= leastS).findFirst().orElse(leastS));
  }
}
