package io.fleetgov.logs.internal.table;

import java.util.Optional;
import java.util.function.Predicate;

/** The rows of some columns, which can be read any number of times. */
interface Rows extends AutoCloseable {
  /** Offers each row in order, while {@code goOn} holds. */
  void forEach(Predicate<Row> goOn);

  /** What the latest pass did to a column's values. */
  String treatment(Column column);

  /**
   * A column's first values as they were logged, if the latest pass made up others between them.
   */
  default Optional<double[]> ownValues(Column column, int count) {
    return Optional.empty();
  }

  @Override
  default void close() {}
}
