package io.fleetgov.logs.internal.table;

/** Which comes first in a date such as 04/03/2024. */
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST
}
