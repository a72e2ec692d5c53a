package io.fleetgov.dataset.internal.export;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Writes rows in one format. The file is complete once this is closed. */
interface RowWriter extends Closeable {
  /** A value for each {@link ExportColumn}. */
  void write(List<Object> values) throws IOException;
}
