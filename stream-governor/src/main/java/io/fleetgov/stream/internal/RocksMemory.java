package io.fleetgov.stream.internal;

import io.fleetgov.schemas.internal.files.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/**
 * Makes all stores of a process share one bound on RocksDB's memory, which is outside the heap. By
 * its defaults each store may take 98 MiB. Kafka Streams makes this class by its name.
 */
public final class RocksMemory implements RocksDBConfigSetter {
  /** For blocks, indexes and write buffers together. */
  static final long TOTAL_BYTES = 128L << 20;

  private static final long WRITE_BUFFERS_BYTES = TOTAL_BYTES / 2;
  private static final long WRITE_BUFFER_BYTES = 4L << 20;

  static {
    loadLibrary();
  }

  // They last as long as the process.
  static final Cache CACHE = new LRUCache(TOTAL_BYTES);
  private static final WriteBufferManager WRITE_BUFFERS =
      new WriteBufferManager(WRITE_BUFFERS_BYTES, CACHE);

  /** Must be called before Kafka Streams first uses RocksDB. */
  static void prepare() {}

  /**
   * RocksDB would unpack its library under a new name at each start, and delete it only at a clean
   * exit.
   */
  private static void loadLibrary() {
    try {
      Path folder = Files.createTempDirectory("fleetgov-rocksdb");
      try {
        NativeLibraryLoader.getInstance().loadLibrary(folder.toString());
      } finally {
        Folders.deleteQuietly(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot unpack RocksDB into the temporary folder", e);
    }
  }

  @Override
  public void setConfig(String store, Options options, Map<String, Object> settings) {
    BlockBasedTableConfig tables = (BlockBasedTableConfig) options.tableFormatConfig();
    options.setTableFormatConfig(tables.setBlockCache(CACHE).setCacheIndexAndFilterBlocks(true));
    options.setWriteBufferManager(WRITE_BUFFERS);
    options.setWriteBufferSize(WRITE_BUFFER_BYTES);
  }

  @Override
  public void close(String store, Options options) {}
}
