package io.fleetgov.core.internal.kernel;

import java.util.List;

/**
 * By constraint, the bounds of {@link KernelSource#tailSlope} and {@link
 * KernelSource#tailCurvature}.
 */
public record TailBounds(double reach, List<Double> slopes, List<Double> curvatures) {}
