/** Writes networks in the ONNX format. */
@Exported(to = "app")
@NullMarked
package io.fleetgov.trainer.internal.onnx;

import io.fleetgov.core.internal.Exported;
import org.jspecify.annotations.NullMarked;
