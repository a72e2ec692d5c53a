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
  /** A null or an empty record takes no byte, so the bytes alone would not bound the work. */
  private static final int VALUES_A_BYTE = 4;

  private final BinaryDecoder in;
  private long valuesLeft;

  private BinaryCheck(byte[] bytes, int from, int to) {
    in = DecoderFactory.get().binaryDecoder(bytes, from, to - from, null);
    valuesLeft = VALUES_A_BYTE * (long) to;
  }

  /** Throws unless the bytes in a range are exactly one value of the schema. */
  public static void requireOneWhole(Schema schema, byte[] bytes, int from, int to)
      throws IOException {
    BinaryCheck check = new BinaryCheck(bytes, from, to);
    check.walk(schema);
    if (!check.in.isEnd()) {
      throw new IOException("more bytes follow its end");
    }
  }

  /** Throws unless the bytes from an offset on begin with a value of the schema. */
  public static void requireOneFirst(Schema schema, byte[] bytes, int from) throws IOException {
    new BinaryCheck(bytes, from, bytes.length).walk(schema);
  }

  private void walkItems(Schema item, long count) throws IOException {
    if (item.getType() == Schema.Type.DOUBLE) {
      in.skipFixed(Math.toIntExact(Math.multiplyExact(count, Double.BYTES)));
      return;
    }
    for (long i = 0; i < count; i++) {
      walk(item);
    }
  }

  private void walk(Schema schema) throws IOException {
    if (--valuesLeft < 0) {
      throw new IOException("it claims more values than its bytes can hold");
    }
    switch (schema.getType()) {
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          walk(field.schema());
        }
      }
      case ARRAY -> {
        for (long items = in.readArrayStart(); items != 0; items = in.arrayNext()) {
          walkItems(schema.getElementType(), items);
        }
      }
      case MAP -> {
        for (long entries = in.readMapStart(); entries != 0; entries = in.mapNext()) {
          for (long entry = 0; entry < entries; entry++) {
            in.skipString();
            walk(schema.getValueType());
          }
        }
      }
      case UNION -> walk(schema.getTypes().get(in.readIndex()));
      // Avro's own skipping sets a thread-local up for each value, and columns have many.
      case INT, ENUM -> in.readInt();
      case LONG -> in.readLong();
      default -> GenericDatumReader.skip(schema, in);
    }
  }
}
