/** Labels to versioned datasets on disk. */
@NullMarked
package io.fleetgov.dataset.internal;

import org.jspecify.annotations.NullMarked;
