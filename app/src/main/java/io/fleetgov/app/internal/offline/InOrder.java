package io.fleetgov.app.internal.offline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs tasks on several cores, and hands their results back in order on the caller's thread. */
final class InOrder<T> implements AutoCloseable {
  /** One thread reads and writes for all of them, and cannot feed more than a few. */
  private static final int THREADS = Math.min(4, Runtime.getRuntime().availableProcessors());

  private static final int MAX_WAITING = 8 * THREADS;

  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final Deque<CompletableFuture<T>> waiting = new ArrayDeque<>();
  private final Consumer<T> handler;

  InOrder(Consumer<T> handler) {
    this.handler = handler;
  }

  void submit(Supplier<T> task) {
    waiting.add(CompletableFuture.supplyAsync(task, threads));
    while (waiting.size() > MAX_WAITING) {
      handleOldest();
    }
  }

  /** Returns once every result has been handed back. */
  void finish() {
    while (!waiting.isEmpty()) {
      handleOldest();
    }
  }

  private void handleOldest() {
    T result;
    try {
      result = waiting.remove().join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    handler.accept(result);
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
