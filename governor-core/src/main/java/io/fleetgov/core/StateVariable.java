package io.fleetgov.core;

/**
 * One component of a plant's state.
 *
 * @param name its column name, unit included, such as {@code p_ca_pa}
 * @param envelope the measured values at which the plant's equations can be trusted
 */
public record StateVariable(String name, Interval envelope) {}
