package io.fleetgov.stream.internal.registry;

import io.fleetgov.kafka.internal.Service;
import io.fleetgov.kafka.internal.Worker;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks ids up on a thread of its own, one at a time, and remembers the answers. */
public final class SchemaRegistry implements Service {
  static final int MAX_SCHEMAS = 256;
  static final int MAX_REFUSALS = 4_096;

  private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);

  /** An id that is unknown now may be registered later. */
  private static final Duration REFUSAL_LIFE = Duration.ofSeconds(10);

  /** An id whose frames have moved to another governor is not asked for again. */
  private static final Duration INTEREST = Duration.ofSeconds(5);

  private static final Duration RETRY = Duration.ofSeconds(1);

  private record Refused(WriterSchema answer, long atNs) {}

  private static final class Wish {
    long lastWantedNs;
    long dueNs = System.nanoTime();
    @Nullable String failure;
  }

  private final RegistryApi api;
  private final Worker worker;

  // Apart, so that a vehicle which makes ids up cannot push the fleet's own schemas out.
  private final Map<Integer, WriterSchema> schemas = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Integer, Refused> refusals = new LinkedHashMap<>();

  /** A partition waits for one id at a time. */
  private final Map<Integer, Wish> wanted = new LinkedHashMap<>();

  private long lookups;

  public SchemaRegistry(RegistryApi api) {
    this.api = api;
    worker = Worker.start("schema-registry", this::lookUpNext);
  }

  /** Asks nothing of the registry. */
  synchronized Optional<WriterSchema> known(int id) {
    Refused refused = refusals.get(id);
    return refused != null && System.nanoTime() - refused.atNs < REFUSAL_LIFE.toNanos()
        ? Optional.of(refused.answer)
        : Optional.ofNullable(schemas.get(id));
  }

  /** The answer if it is known. Otherwise it is looked up, for as long as someone asks for it. */
  synchronized Optional<WriterSchema> find(int id) {
    Optional<WriterSchema> known = known(id);
    if (known.isEmpty()) {
      wanted.computeIfAbsent(id, fresh -> new Wish()).lastWantedNs = System.nanoTime();
      notifyAll();
    }
    return known;
  }

  /** Requests so far, whether they were answered or not. */
  public synchronized long lookups() {
    return lookups;
  }

  @Override
  public synchronized Optional<String> whyNotReady() {
    return isFailing() ? Optional.of("frames wait for the schema registry") : Optional.empty();
  }

  private boolean isFailing() {
    return wanted.values().stream().anyMatch(wish -> wish.failure != null);
  }

  private void lookUpNext() {
    OptionalInt next = awaitDue();
    if (next.isPresent()) {
      try {
        answered(next.getAsInt(), api.fetch(next.getAsInt()));
      } catch (IOException e) {
        failed(
            next.getAsInt(),
            e.getClass() == IOException.class ? "" + e.getMessage() : e.toString());
        // Many ids may be waiting, and a registry in trouble must not be hammered.
        Worker.pause(RETRY.dividedBy(10));
      }
    }
  }

  @SuppressWarnings("WaitNotInLoop") // The worker is the loop.
  private synchronized OptionalInt awaitDue() {
    long nowNs = System.nanoTime();
    wanted.values().removeIf(wish -> nowNs - wish.lastWantedNs > INTEREST.toNanos());
    OptionalInt due =
        wanted.entrySet().stream()
            .filter(entry -> nowNs - entry.getValue().dueNs >= 0)
            .mapToInt(Map.Entry::getKey)
            .findFirst();
    try {
      if (due.isEmpty()) {
        wait(200);
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
    return due;
  }

  private synchronized void answered(int id, WriterSchema answer) {
    lookups++;
    boolean wasFailing = isFailing();
    wanted.remove(id);
    refusals.remove(id);
    if (answer.isReadable()) {
      putWithin(MAX_SCHEMAS, schemas, id, answer);
    } else {
      putWithin(MAX_REFUSALS, refusals, id, new Refused(answer, System.nanoTime()));
    }
    if (wasFailing && !isFailing()) {
      LOG.info("{} answers again", api);
    }
  }

  private synchronized void failed(int id, String why) {
    lookups++;
    if (!isFailing()) {
      LOG.warn("frames wait for schema {}, since {} fails: {}", id, api, why);
    }
    // To the end of the line, so that one id which always fails holds no other up.
    Wish wish = wanted.remove(id);
    if (wish != null) {
      wish.failure = why;
      wish.dueNs = System.nanoTime() + RETRY.toNanos();
      wanted.put(id, wish);
    }
  }

  private static <T> void putWithin(int most, Map<Integer, T> cache, int id, T value) {
    cache.put(id, value);
    if (cache.size() > most) {
      cache.remove(cache.keySet().iterator().next());
    }
  }

  @Override
  public void checkHealth() {
    worker.checkHealth();
  }

  /** A request in progress cannot be interrupted, so this does not wait for it. */
  @Override
  public void close() {
    worker.interrupt();
  }
}
