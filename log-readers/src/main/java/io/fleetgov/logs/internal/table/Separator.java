package io.fleetgov.logs.internal.table;

/** What stands between a row's cells, in the order of preference when several would do. */
public enum Separator {
  TAB('\t'),
  SEMICOLON(';'),
  BAR('|'),
  COMMA(','),
  SPACES(' ');

  final char character;

  Separator(char character) {
    this.character = character;
  }
}
