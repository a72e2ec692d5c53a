/** Reads MATLAB and Parquet files, by libraries, as rows of text. */
@NullMarked
package io.fleetgov.logs.internal.columnar;

import org.jspecify.annotations.NullMarked;
