/** The experiments of Ayubirad and Ossareh (2025), and some beyond them. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.lab.internal.study;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
