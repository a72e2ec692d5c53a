package io.fleetgov.core.internal.traits;

/**
 * {@link io.fleetgov.core.Dynamics} whose plant has traits of its own. A plant's class may be
 * public API, and its dynamics need not be.
 */
public interface HasTraits {
  PlantTraits traits();
}
