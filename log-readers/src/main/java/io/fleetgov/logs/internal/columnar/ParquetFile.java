package io.fleetgov.logs.internal.columnar;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.io.api.PrimitiveConverter;

/** The columns of a Parquet file that have one value a row. Lists and maps are left out. */
public final class ParquetFile implements ColumnFile {
  private static final int TAIL_BYTES = 8;
  private static final int MAX_FOOTER_BYTES = 32 << 20;
  private static final long MAX_HELD_BYTES = 256L << 20;

  /** A few bytes can stand for any number of equal values. */
  private static final long MAX_CELLS = 500_000_000;

  private final String name;
  private final FileChannel file;
  private final List<ColumnDescriptor> columns;
  private final Iterator<BlockMetaData> groups;
  private final long rows;
  private final List<ColumnReader> readers = new ArrayList<>();
  private long rowsLeftInGroup;
  private long heldBytes;

  public ParquetFile(String name, FileChannel file) throws IOException {
    this.name = name;
    this.file = file;
    ParquetMetadata footer = footer();
    columns =
        footer.getFileMetaData().getSchema().getColumns().stream()
            .filter(column -> column.getMaxRepetitionLevel() == 0)
            .toList();
    List<BlockMetaData> filled =
        footer.getBlocks().stream().filter(group -> group.getRowCount() > 0).toList();
    groups = filled.iterator();
    double claimed = filled.stream().mapToDouble(BlockMetaData::getRowCount).sum();
    if (columns.isEmpty()) {
      throw new BadInputException(
          name + ": all of its columns are lists; save it with one sample a row");
    } else if (claimed * columns.size() > MAX_CELLS) {
      throw new BadInputException(
          Text.format(
              "%s: a Parquet file may hold %,d values; split it, or save only the columns that are needed",
              name, MAX_CELLS));
    }
    rows = (long) claimed;
  }

  @Override
  public List<String> headings() {
    return columns.stream().map(column -> String.join(".", column.getPath())).toList();
  }

  @Override
  public List<String> units() {
    return Collections.nCopies(columns.size(), "");
  }

  @Override
  public List<Integer> timeColumns() {
    return List.of();
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public void next(String[] cells) throws IOException {
    if (rowsLeftInGroup == 0) {
      enter(groups.next());
    }
    rowsLeftInGroup--;
    for (int i = 0; i < cells.length; i++) {
      ColumnReader reader = readers.get(i);
      boolean present =
          reader.getCurrentDefinitionLevel() == columns.get(i).getMaxDefinitionLevel();
      cells[i] = present ? ParquetCell.text(reader) : "";
      reader.consume();
    }
  }

  private void enter(BlockMetaData group) throws IOException {
    Map<ColumnPath, ColumnChunkMetaData> chunks = new HashMap<>();
    group.getColumns().forEach(chunk -> chunks.put(chunk.getPath(), chunk));
    readers.clear();
    heldBytes = 0;
    rowsLeftInGroup = group.getRowCount();
    for (ColumnDescriptor column : columns) {
      ColumnChunkMetaData chunk = chunks.get(ColumnPath.get(column.getPath()));
      if (chunk == null || chunk.getValueCount() != rowsLeftInGroup) {
        throw new IOException("a column has not as many values as there are rows");
      }
      readers.add(
          new ColumnReaderImpl(
              column,
              new ParquetPages(file, chunk, column.getMaxDefinitionLevel(), this::hold),
              new PrimitiveConverter() {},
              null));
    }
  }

  private void hold(long moreBytes) {
    heldBytes += moreBytes;
    if (heldBytes > MAX_HELD_BYTES) {
      throw new BadInputException(
          name
              + ": a page of each column may take "
              + (MAX_HELD_BYTES >> 20)
              + " MiB in all; save it with fewer columns or smaller pages");
    }
  }

  /** It ends in its description, the length of that, and "PAR1". */
  private ParquetMetadata footer() throws IOException {
    long end = file.size() - TAIL_BYTES;
    byte[] tail = bytes(end, TAIL_BYTES);
    int size = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!new String(tail, StandardCharsets.ISO_8859_1).endsWith("PAR1")
        || size < 0
        || size > Math.min(end, MAX_FOOTER_BYTES)) {
      throw new IOException("its end is missing or encrypted");
    }
    return new ParquetMetadataConverter()
        .fromParquetMetadata(
            Util.readFileMetaData(new ByteArrayInputStream(bytes(end - size, size)), size));
  }

  private byte[] bytes(long position, int count) throws IOException {
    return Channels.newInputStream(file.position(position)).readNBytes(count);
  }
}
