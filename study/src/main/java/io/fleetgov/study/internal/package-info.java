/** The experiments of Ayubirad and Ossareh (2025), and some beyond them. */
@NullMarked
package io.fleetgov.study.internal;

import org.jspecify.annotations.NullMarked;
