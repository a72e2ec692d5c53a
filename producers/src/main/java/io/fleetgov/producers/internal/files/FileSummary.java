package io.fleetgov.producers.internal.files;

import io.fleetgov.producers.internal.table.Column;
import java.util.List;
import java.util.Map;

/**
 * What was understood of a file.
 *
 * @param rows every row of data, the bad ones included
 * @param durationS from the earliest time to the latest, gaps included
 * @param details further figures of this kind of file, by names that carry their units
 */
public record FileSummary(
    FileKind kind,
    List<Column> columns,
    long rows,
    long badRows,
    double durationS,
    Map<String, Number> details,
    List<String> warnings) {}
