/** Puts figures into plain sentences: is anything unsafe, is the model better, and what to do. */
@NullMarked
package io.fleetgov.app.internal.verdict;

import org.jspecify.annotations.NullMarked;
