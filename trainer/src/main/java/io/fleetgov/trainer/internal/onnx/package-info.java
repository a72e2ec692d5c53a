/** Writes networks in the ONNX format. */
@NullMarked
package io.fleetgov.trainer.internal.onnx;

import org.jspecify.annotations.NullMarked;
