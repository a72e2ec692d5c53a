package io.fleetgov.trainer.internal.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;

/** A protobuf message, built by field number. ONNX has no Java classes outside its runtime. */
final class Proto {
  private final UnknownFieldSet.Builder fields = UnknownFieldSet.newBuilder();

  Proto add(int field, long value) {
    fields.mergeField(field, UnknownFieldSet.Field.newBuilder().addVarint(value).build());
    return this;
  }

  Proto add(int field, byte[] value) {
    fields.mergeLengthDelimitedField(field, ByteString.copyFrom(value));
    return this;
  }

  Proto add(int field, String value) {
    return add(field, value.getBytes(UTF_8));
  }

  Proto add(int field, Proto message) {
    return add(field, message.toBytes());
  }

  byte[] toBytes() {
    return fields.build().toByteArray();
  }
}
