package io.fleetgov.logs.internal.table;

import io.fleetgov.schemas.internal.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A file as a set of named signals, whatever its shape. They are called columns here, and are known
 * by their places among its headings.
 */
interface Recording extends AutoCloseable {
  /** Its format and the like, by the names that {@code inspect} gives them. */
  Map<String, String> form();

  List<Heading> headings();

  /** If not, its headings are numbers from 1. */
  boolean isHeaded();

  /** Whether most of its first rows are of another length than the first. */
  default boolean isRagged() {
    return false;
  }

  /** The unit that is written apart from a heading, or "". */
  String unitText(int column);

  /** Empty where the format has nothing but numbers. */
  List<String> firstCells(int column);

  /** Whether a column's place in the file allows it a role. */
  boolean mayHave(Role role, int column);

  /** The signals whose values stand in a column: itself, unless the file has one signal a row. */
  default List<Integer> signalsIn(int column) {
    return List.of(column);
  }

  /** Of the columns that are named as times, those that could be the time of the whole. */
  default List<Integer> mainTimes(List<Integer> named) {
    return named;
  }

  /** Whether a time column holds dates or clock readings, and so needs no unit. */
  default boolean holdsStamps(int column) {
    return false;
  }

  /** Whether a column has gone into the rows of others, as their time or their names. */
  default boolean isHelper(int column) {
    return false;
  }

  /** Whether a column may tell apart the vehicles whose samples a signal has. */
  default boolean looksLikeIds(int column, Column signal) {
    return false;
  }

  /** A clause on where a column's times came from, or "". */
  default String timeNote(Column column) {
    return "";
  }

  /** Whether any row has such a cell. */
  boolean anyCell(int column, Predicate<String> test);

  /** The rows of some columns. {@code others} gives those that only help to read them. */
  Rows rows(List<Column> columns, Function<Role, Optional<Column>> others);

  BadInputException error(String message);

  @Override
  void close();
}
