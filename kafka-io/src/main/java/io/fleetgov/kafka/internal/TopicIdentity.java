package io.fleetgov.kafka.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** Notices that a topic was deleted and made anew, which a consumer does not. For one thread. */
public final class TopicIdentity implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofSeconds(2);

  private final Admin admin;
  private final String topic;
  private @Nullable Uuid id;
  private KafkaFuture<Map<String, TopicDescription>> answer;
  private long askedNs;

  public TopicIdentity(Cluster cluster, String topic) {
    this.topic = topic;
    admin = cluster.newAdmin();
    answer = ask();
  }

  /** Whether it is another topic than at the last call, by the latest answer. It never waits. */
  public boolean hasChanged() {
    if (!answer.isDone()) {
      return false;
    }
    boolean changed = take();
    if (System.nanoTime() - askedNs > INTERVAL.toNanos()) {
      answer = ask();
    }
    return changed;
  }

  /** The same, by an answer that it waits for now. */
  public boolean hasChangedNow() {
    answer = ask();
    return take();
  }

  private KafkaFuture<Map<String, TopicDescription>> ask() {
    askedNs = System.nanoTime();
    return admin.describeTopics(List.of(topic)).allTopicNames();
  }

  private boolean take() {
    Uuid before = id;
    try {
      id = AdminCalls.await(answer).values().iterator().next().topicId();
    } catch (RetriableException awayOrDeleted) {
      return false;
    }
    return before != null && !before.equals(id);
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
