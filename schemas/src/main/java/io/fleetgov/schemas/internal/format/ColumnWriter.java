package io.fleetgov.schemas.internal.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.Encoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumWriter;

/** Avro's writer and its bytes, without looking the schema up again for each double of an array. */
public final class ColumnWriter<T> extends SpecificDatumWriter<T> {
  public ColumnWriter(Schema schema) {
    super(schema, SpecificData.getForSchema(schema));
  }

  @Override
  @SuppressWarnings("unchecked") // The generated classes hold arrays as lists of their items' type.
  protected void writeArray(Schema schema, Object array, Encoder out) throws IOException {
    if (schema.getElementType().getType() != Schema.Type.DOUBLE) {
      super.writeArray(schema, array, out);
      return;
    }
    double[] values = Columns.toArray((List<Double>) array);
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * Double.BYTES).order(java.nio.ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    out.writeArrayStart();
    out.setItemCount(values.length);
    out.writeFixed(bytes.array());
    out.writeArrayEnd();
  }
}
