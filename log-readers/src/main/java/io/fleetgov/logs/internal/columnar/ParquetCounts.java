package io.fleetgov.logs.internal.columnar;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.Encoding;

/**
 * Checks the counts within a page's encoded values, for which the library sets memory aside unseen.
 */
final class ParquetCounts {
  /** Writers round their runs and blocks up, by far fewer values than these. */
  private static final int PADDING_VALUES = 1 << 16;

  private ParquetCounts() {}

  /**
   * Levels and dictionary ids come in runs: of one value repeated, or of values packed in eights.
   */
  static void checkRuns(ByteArrayInputStream in, int bitWidth, int values) throws IOException {
    for (long seen = 0; seen < values && in.available() > 0; ) {
      long head = number(in);
      boolean packed = (head & 1) == 1;
      long count = (packed ? 8L : 1L) * (head >>> 1);
      require(!packed || count <= (long) values + PADDING_VALUES);
      seen += count;
      in.skipNBytes(Math.min(in.available(), packed ? count / 8 * bitWidth : (bitWidth + 7) / 8));
    }
  }

  /** {@code in} is at the values, after the levels. */
  static void checkValues(ByteArrayInputStream in, Encoding encoding, int values)
      throws IOException {
    if (in.available() == 0) {
      return;
    }
    if (encoding.usesDictionary()) {
      checkRuns(in, in.read(), values);
    } else if (encoding == Encoding.RLE) {
      checkRuns(sized(in), 1, values);
    } else if (encoding.name().startsWith("DELTA")) {
      // The size of a block, the number of its parts, and the number of values.
      for (long most : new long[] {PADDING_VALUES, PADDING_VALUES, values}) {
        require(number(in) <= most);
      }
    }
  }

  /** The part that begins with its own length. */
  static ByteArrayInputStream sized(ByteArrayInputStream in) throws IOException {
    int size = BytesUtils.readIntLittleEndian(in);
    require(size >= 0 && size <= in.available());
    return new ByteArrayInputStream(in.readNBytes(size));
  }

  /** Seven bits a byte, the lowest first. The library's reader never ends if the bytes do. */
  private static long number(InputStream in) throws IOException {
    long number = 0;
    for (int shift = 0, part = 0x80; part >= 0x80; shift += 7) {
      part = in.read();
      require(part >= 0 && shift < Integer.SIZE);
      number |= (part & 0x7FL) << shift;
    }
    return number;
  }

  private static void require(boolean fits) throws IOException {
    if (!fits) {
      throw new IOException("a page claims more values than it has");
    }
  }
}
