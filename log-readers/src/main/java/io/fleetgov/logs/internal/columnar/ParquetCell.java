package io.fleetgov.logs.internal.columnar;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.EnumLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Writes a Parquet value as the text that its type stands for. */
final class ParquetCell {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int MAX_TEXT_BYTES = 1 << 10;
  private static final int MAX_SCALE = 80;

  private ParquetCell() {}

  static String text(ColumnReader column) {
    PrimitiveType type = column.getDescriptor().getPrimitiveType();
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    boolean unsigned = meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
    return switch (type.getPrimitiveTypeName()) {
      case DOUBLE -> Digits.of(column.getDouble());
      case FLOAT -> Digits.of(column.getFloat());
      case BOOLEAN -> Boolean.toString(column.getBoolean());
      case INT32 ->
          unsigned
              ? Integer.toUnsignedString(column.getInteger())
              : whole(column.getInteger(), meaning);
      case INT64 ->
          unsigned ? Long.toUnsignedString(column.getLong()) : whole(column.getLong(), meaning);
      case INT96 -> {
        // Spark's old time stamp: nanoseconds of the day, and then the Julian day.
        ByteBuffer stamp =
            ByteBuffer.wrap(column.getBinary().getBytes()).order(ByteOrder.LITTLE_ENDIAN);
        yield Instant.ofEpochSecond(
                86_400 * (stamp.getInt(8) - JULIAN_DAY_OF_1970), stamp.getLong(0))
            .toString();
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY -> bytes(column.getBinary().toByteBuffer(), meaning);
    };
  }

  private static String whole(long number, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
      return Instant.EPOCH.plus(number, unit(stamp.getUnit())).toString();
    } else if (meaning instanceof TimeLogicalTypeAnnotation clock) {
      return LocalTime.MIDNIGHT
          .plus(number, unit(clock.getUnit()))
          .format(DateTimeFormatter.ISO_LOCAL_TIME);
    } else if (meaning instanceof DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(number).toString();
    } else if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(BigInteger.valueOf(number), decimal);
    }
    return Long.toString(number);
  }

  /** A long one is a picture or a document, and is cut. */
  private static String bytes(ByteBuffer value, @Nullable LogicalTypeAnnotation meaning) {
    byte[] bytes = new byte[Math.min(value.remaining(), MAX_TEXT_BYTES)];
    value.get(bytes);
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(new BigInteger(bytes), decimal);
    }
    return meaning == null
            || meaning instanceof StringLogicalTypeAnnotation
            || meaning instanceof EnumLogicalTypeAnnotation
        ? new String(bytes, UTF_8)
        : "0x" + HexFormat.of().formatHex(bytes);
  }

  private static String decimal(BigInteger digits, DecimalLogicalTypeAnnotation type) {
    BigDecimal number = new BigDecimal(digits, type.getScale());
    return type.getScale() > MAX_SCALE ? number.toString() : number.toPlainString();
  }

  private static ChronoUnit unit(LogicalTypeAnnotation.TimeUnit unit) {
    return ChronoUnit.valueOf(unit.name());
  }
}
