package io.fleetgov.schemas.internal.format;

import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Walks Avro bytes without building anything. Avro's reader allocates whatever length the data
 * claims, so a few damaged bytes could otherwise exhaust the heap on every restart.
 */
public final class BinaryCheck {
  private BinaryCheck() {}

  /** Throws unless the bytes from {@code offset} on are exactly one value of the schema. */
  public static void requireOneWhole(Schema schema, byte[] bytes, int offset) throws IOException {
    BinaryDecoder in =
        DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
    walk(schema, in);
    if (!in.isEnd()) {
      throw new IOException("more bytes follow its end");
    }
  }

  private static void walkItems(Schema item, long count, BinaryDecoder in) throws IOException {
    if (item.getType() == Schema.Type.DOUBLE) {
      in.skipFixed(Math.toIntExact(Math.multiplyExact(count, Double.BYTES)));
      return;
    }
    for (long i = 0; i < count; i++) {
      walk(item, in);
    }
  }

  private static void walk(Schema schema, BinaryDecoder in) throws IOException {
    switch (schema.getType()) {
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          walk(field.schema(), in);
        }
      }
      case ARRAY -> {
        for (long items = in.readArrayStart(); items != 0; items = in.arrayNext()) {
          walkItems(schema.getElementType(), items, in);
        }
      }
      case MAP -> {
        for (long entries = in.readMapStart(); entries != 0; entries = in.mapNext()) {
          for (long entry = 0; entry < entries; entry++) {
            in.skipString();
            walk(schema.getValueType(), in);
          }
        }
      }
      case UNION -> walk(schema.getTypes().get(in.readIndex()), in);
      default -> GenericDatumReader.skip(schema, in);
    }
  }
}
