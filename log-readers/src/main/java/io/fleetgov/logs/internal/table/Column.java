package io.fleetgov.logs.internal.table;

import org.jspecify.annotations.Nullable;

/**
 * A column with its meaning settled.
 *
 * @param unit null for text, and for times written as dates or clock readings
 */
public record Column(Role role, int index, String heading, @Nullable Unit unit) {}
