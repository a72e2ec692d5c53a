package io.fleetgov.logs.internal.table;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a file is, by its first bytes. Its name plays no part. */
enum Format {
  TEXT,
  GZIP,
  ZIP;

  static final int HEAD_BYTES = 512;

  private static final String MDF = "an MDF file; export it as CSV with asammdf";

  /** What people may bring instead, by its first bytes read as Latin-1, and the way out. */
  private static final Map<String, String> REFUSED =
      Map.ofEntries(
          Map.entry(
              "\320\317\21\340",
              "an old or encrypted Excel workbook; save it as xlsx or CSV, with no password"),
          Map.entry(
              "BZh9", "compressed with bzip2; pipe it in, as in 'bzcat FILE | fleetgov inspect -'"),
          Map.entry(
              "\3757zXZ",
              "compressed with xz; pipe it in, as in 'xzcat FILE | fleetgov inspect -'"),
          Map.entry(
              "(\265/\375",
              "compressed with zstd; pipe it in, as in 'zstdcat FILE | fleetgov inspect -'"),
          Map.entry("\211HDF", "an HDF5 or MATLAB file; export it as CSV with writetable"),
          Map.entry("MDF     ", MDF),
          Map.entry("UnFinMF ", MDF),
          Map.entry("{", "JSON, not a table; a model file goes to " + UserOption.MODEL),
          Map.entry("PAR1\25", "a Parquet file; export it as CSV"));

  private static final Pattern MATLAB = Pattern.compile("MATLAB \\d\\.\\d MAT-file");

  /** Throws {@link BadInputException} for what cannot be read. */
  static Format of(String name, byte[] head) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    if (start.startsWith("\37\213")) {
      return GZIP;
    } else if (start.startsWith("PK\3\4")) {
      return ZIP;
    }
    Optional<String> refusal = refusal(start);
    if (refusal.isPresent()) {
      throw new BadInputException(name + ": it is " + refusal.get());
    }
    return TEXT;
  }

  private static Optional<String> refusal(String start) {
    if (start.isEmpty()) {
      return Optional.of("empty");
    } else if (MATLAB.matcher(start).lookingAt()) {
      return Optional.of("a MATLAB file; export it as CSV with writetable");
    }
    return REFUSED.keySet().stream()
        .filter(start::startsWith)
        .findFirst()
        .map(REFUSED::get)
        .or(
            () ->
                start.contains("\0\0\0")
                    ? Optional.of("neither text nor a workbook; export it as CSV in UTF-8")
                    : Optional.empty());
  }
}
