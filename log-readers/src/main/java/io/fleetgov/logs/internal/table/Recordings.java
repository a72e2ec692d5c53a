package io.fleetgov.logs.internal.table;

import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Opens a file as the kind of {@link Recording} that its first bytes show. */
final class Recordings {
  private Recordings() {}

  static Recording open(
      Path path, ReadOptions options, Progress progress, Consumer<String> warnings) {
    String name = Table.nameOf(path);
    if (Files.isDirectory(path) && !path.equals(Table.STANDARD_INPUT)) {
      throw new BadInputException(name + ": it is a folder, and a file is needed");
    }
    Source source;
    try {
      source =
          path.equals(Table.STANDARD_INPUT)
              ? Source.ofPipe(name, System.in, progress)
              : Source.ofFile(path, progress);
    } catch (IOException e) {
      throw BadInputException.cannot("read", name, e);
    }
    // The file, or the copy that has taken its place.
    Source open = source;
    try {
      byte[] head = source.head(Format.HEAD_BYTES);
      Format format = Format.of(name, head);
      if (format == Format.MDF) {
        open = inPlaceOf(source, source.unpacked(name));
        return new MdfRecording(name, open, source.isGzipped(), options, progress, warnings);
      }
      TextFile file =
          switch (format) {
            case GZIP ->
                throw new BadInputException(
                    name + ": it is gzipped twice; unpack it once with gunzip");
            case ZIP -> Workbook.read(name, source, options.sheet(), progress);
            case MATLAB, PARQUET ->
                ColumnCopy.read(name, format, source, options, progress, warnings);
            default -> TextFile.ofText(name, source, head, options);
          };
      open = inPlaceOf(source, file.source());
      return new TextRecording(new Grid(file, options), progress, warnings);
    } catch (IOException e) {
      open.close();
      throw source.unreadable(name, e);
    } catch (RuntimeException e) {
      open.close();
      throw e;
    }
  }

  private static Source inPlaceOf(Source original, Source copy) {
    if (copy != original) {
      original.close();
    }
    return copy;
  }
}
