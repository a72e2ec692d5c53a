package io.fleetgov.logs.internal.columnar;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks one column's pages for the library to decode, one at a time. The library's own reader
 * holds a whole row group, trusts each size, and needs Hadoop for gzip.
 */
final class ParquetPages implements PageReader {
  private static final int MAX_HEADER_BYTES = 1 << 20;
  private static final int HEADER_BUFFER_BYTES = 256;

  private final FileChannel file;
  private final ColumnChunkMetaData chunk;
  private final LongConsumer memory;
  private final int levelBits;
  private long position;
  private long valuesLeft;
  private long heldBytes;

  /** {@code memory} is told of each change in the bytes held, before it happens. */
  ParquetPages(FileChannel file, ColumnChunkMetaData chunk, int maxLevel, LongConsumer memory) {
    levelBits = BytesUtils.getWidthFromMaxInt(maxLevel);
    this.file = file;
    this.chunk = chunk;
    this.memory = memory;
    position = chunk.getStartingPos();
    valuesLeft = chunk.getValueCount();
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getValueCount();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = header();
      if (header.type != PageType.DICTIONARY_PAGE) {
        position = chunk.getStartingPos();
        return null;
      }
      byte[] bytes = unpack(body(header), 0, header.uncompressed_page_size);
      heldBytes = 0;
      int values = header.dictionary_page_header.num_values;
      if (values > bytes.length) {
        throw new IOException("a dictionary claims more values than it has bytes");
      }
      return new DictionaryPage(
          BytesInput.from(bytes), values, encoding(header.dictionary_page_header.encoding));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = header();
      byte[] body = body(header);
      int size = header.uncompressed_page_size;
      if (header.type == PageType.DATA_PAGE) {
        DataPageHeader page = header.data_page_header;
        byte[] bytes = unpack(body, 0, size);
        ByteArrayInputStream counts = new ByteArrayInputStream(bytes);
        if (levelBits == 0 || encoding(page.definition_level_encoding) == Encoding.RLE) {
          if (levelBits > 0) {
            ParquetCounts.checkRuns(ParquetCounts.sized(counts), levelBits, page.num_values);
          }
          ParquetCounts.checkValues(counts, encoding(page.encoding), page.num_values);
        }
        return new DataPageV1(
            BytesInput.from(bytes),
            counted(page.num_values),
            size,
            null,
            encoding(page.repetition_level_encoding),
            encoding(page.definition_level_encoding),
            encoding(page.encoding));
      }
      // Here the levels come first, and are never packed.
      DataPageHeaderV2 page = header.data_page_header_v2;
      int levels = page.repetition_levels_byte_length + page.definition_levels_byte_length;
      byte[] values =
          page.is_compressed && size > levels
              ? unpack(body, levels, size - levels)
              : Arrays.copyOfRange(body, levels, body.length);
      ParquetCounts.checkRuns(
          new ByteArrayInputStream(
              body, page.repetition_levels_byte_length, page.definition_levels_byte_length),
          levelBits,
          page.num_values);
      ParquetCounts.checkValues(
          new ByteArrayInputStream(values), encoding(page.encoding), page.num_values);
      return DataPageV2.uncompressed(
          page.num_rows,
          page.num_nulls,
          counted(page.num_values),
          BytesInput.from(body, 0, page.repetition_levels_byte_length),
          BytesInput.from(
              body, page.repetition_levels_byte_length, page.definition_levels_byte_length),
          encoding(page.encoding),
          BytesInput.from(values),
          null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int counted(int values) throws IOException {
    valuesLeft -= values;
    if (values < 0 || valuesLeft < 0) {
      throw new IOException("a page has more values than its column");
    }
    return values;
  }

  private PageHeader header() throws IOException {
    InputStream ahead =
        new BufferedInputStream(
            Channels.newInputStream(file.position(position)), HEADER_BUFFER_BYTES);
    BoundedInputStream counted =
        BoundedInputStream.builder().setInputStream(ahead).setMaxCount(MAX_HEADER_BYTES).get();
    PageHeader header = Util.readPageHeader(counted);
    position += counted.getCount();
    return header;
  }

  private byte[] body(PageHeader header) throws IOException {
    int size = header.compressed_page_size;
    if (size < 0 || header.uncompressed_page_size < 0 || size > file.size() - position) {
      throw new IOException("a page has an impossible size");
    }
    long needed = Math.max(size, header.uncompressed_page_size);
    memory.accept(needed - heldBytes);
    heldBytes = needed;
    byte[] body = Channels.newInputStream(file.position(position)).readNBytes(size);
    position += size;
    CRC32 checksum = new CRC32();
    checksum.update(body);
    if (header.isSetCrc() && header.crc != (int) checksum.getValue()) {
      throw new IOException("a page fails its checksum");
    }
    return body;
  }

  private byte[] unpack(byte[] body, int start, int size) throws IOException {
    int packedSize = body.length - start;
    if (start < 0 || packedSize < 0) {
      throw new IOException("a page has an impossible size");
    }
    byte[] bytes =
        switch (chunk.getCodec()) {
          case UNCOMPRESSED -> Arrays.copyOfRange(body, start, body.length);
          case GZIP -> {
            try (InputStream in =
                new GZIPInputStream(new ByteArrayInputStream(body, start, packedSize))) {
              yield in.readNBytes(size + 1);
            }
          }
          case SNAPPY -> unpack(new SnappyDecompressor(), body, start, size);
          case ZSTD -> unpack(new ZstdDecompressor(), body, start, size);
          case LZ4_RAW -> unpack(new Lz4Decompressor(), body, start, size);
          default ->
              throw new IOException(
                  "it is packed by "
                      + chunk.getCodec()
                      + ", not Snappy, Zstandard, gzip or raw LZ4");
        };
    if (bytes.length != size) {
      throw new IOException("a page is not of the size that it claims");
    }
    return bytes;
  }

  private static byte[] unpack(Decompressor codec, byte[] body, int start, int size) {
    byte[] bytes = new byte[size];
    int count = codec.decompress(body, start, body.length - start, bytes, 0, size);
    return count == size ? bytes : Arrays.copyOf(bytes, count);
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding written) {
    return Encoding.valueOf(written.name());
  }
}
