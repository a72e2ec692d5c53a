/** Topic names and the wire format. With the records in {@code io.fleetgov.avro}, this is API. */
@NullMarked
package io.fleetgov.schemas;

import org.jspecify.annotations.NullMarked;
