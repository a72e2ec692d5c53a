package io.fleetgov.fleet.internal.summary;

/**
 * The offsets of one partition of the decisions that a summary stands for: all records from {@code
 * first} to just before {@code end}.
 *
 * @param clearFrom no record lies between this and the first, only the marker of a transaction
 */
public record Coverage(long clearFrom, long first, long end) {}
