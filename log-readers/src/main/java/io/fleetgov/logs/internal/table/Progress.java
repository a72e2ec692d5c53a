package io.fleetgov.logs.internal.table;

/** Is told how far each pass over a file has come. */
public interface Progress {
  Progress NONE = (task, totalBytes) -> doneBytes -> {};

  /** One pass, which may be closed before its end. */
  interface Pass extends AutoCloseable {
    void reach(long doneBytes);

    @Override
    default void close() {}
  }

  /** {@code task} is a word such as "reading". */
  Pass begin(String task, long totalBytes);
}
