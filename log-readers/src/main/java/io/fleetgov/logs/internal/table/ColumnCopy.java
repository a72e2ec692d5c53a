package io.fleetgov.logs.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.internal.Text;
import io.fleetgov.logs.internal.columnar.ColumnFile;
import io.fleetgov.logs.internal.columnar.MatFile;
import io.fleetgov.logs.internal.columnar.ParquetFile;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;

/** Copies a MATLAB or a Parquet file to CSV, so that one reader finds the shape of every table. */
final class ColumnCopy {
  private ColumnCopy() {}

  static TextFile read(
      String name,
      Format format,
      Source source,
      ReadOptions options,
      Progress progress,
      Consumer<String> warnings) {
    try (Source whole = format == Format.PARQUET ? source.unpacked(name) : source) {
      ColumnFile file =
          format == Format.PARQUET
              ? new ParquetFile(name, whole.channel())
              : new MatFile(
                  name,
                  () -> source.open("opening"),
                  heading -> OwnTimes.rank(new Heading(heading), options));
      file.warnings().forEach(warnings);
      Source csv = Source.ofCopy(out -> copy(name, file, out, progress), false, progress);
      return new TextFile(name, csv, UTF_8, source.isGzipped(), format, null, file.timeColumns());
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      // The libraries meet a malformed part with whatever exception comes first.
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new BadInputException(
          Text.format(
              "%s: the %s file is damaged, or of a rare kind%s; save it again, or as CSV",
              name,
              format.label,
              cause instanceof IOException && cause.getMessage() != null
                  ? " (" + Text.oneLine(cause.getMessage()) + ")"
                  : ""),
          e);
    } catch (OutOfMemoryError e) {
      throw new BadInputException(
          name
              + ": the "
              + format.label
              + " file is damaged, or does not fit in memory; save it as CSV",
          e);
    }
  }

  /**
   * The one struct that holds everything adds nothing to the names, unless it is the wind's, say.
   */
  private static List<String> withoutRoot(List<String> headings) {
    String root = headings.get(0).substring(0, headings.get(0).indexOf('.') + 1);
    return headings.stream().allMatch(heading -> heading.startsWith(root))
            && !QualifiedName.namesOtherThing(root)
        ? headings.stream().map(heading -> heading.substring(root.length())).toList()
        : headings;
  }

  private static void copy(String name, ColumnFile file, OutputStream out, Progress progress)
      throws IOException {
    Writer csv = new BufferedWriter(new OutputStreamWriter(out, UTF_8), Source.BUFFER_BYTES);
    String[] cells = new String[file.headings().size()];
    CSVFormat.DEFAULT.printRecord(csv, withoutRoot(file.headings()).toArray());
    if (file.units().stream().anyMatch(unit -> !unit.isEmpty())) {
      CSVFormat.DEFAULT.printRecord(csv, file.units().toArray());
    }
    long rows = file.rows();
    long rowBytes = (long) cells.length * Double.BYTES;
    long chars = 0;
    try (Progress.Pass pass = progress.begin("unpacking", rows * rowBytes)) {
      for (long row = 1; row <= rows; row++) {
        file.next(cells);
        for (String cell : cells) {
          chars += cell.length() + 1;
        }
        Source.requireRoom(name, chars);
        CSVFormat.DEFAULT.printRecord(csv, (Object[]) cells);
        pass.reach(row * rowBytes);
      }
    }
    csv.flush();
  }
}
