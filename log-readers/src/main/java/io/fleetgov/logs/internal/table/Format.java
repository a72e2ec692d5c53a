package io.fleetgov.logs.internal.table;

import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What a file is, by its first bytes. Its name plays no part. */
enum Format {
  TEXT("text"),
  GZIP("gzip", "\37\213"),
  ZIP("xlsx", "PK\3\4"),
  MDF("MDF", "MDF     ", "UnFinMF "),
  MATLAB("MATLAB", "MATLAB 5.0 MAT-file"),
  PARQUET("Parquet", "PAR1\25", "PAR1\31");

  static final int HEAD_BYTES = 512;

  static final String RAW_FRAMES =
      "raw CAN frames, which must be decoded with their DBC file first";

  private static final String DECODE =
      " log of "
          + RAW_FRAMES
          + "; do that with cantools, CANoe or asammdf, and save the signals as CSV or MDF";

  /** What people may bring instead, by its first bytes read as Latin-1, and the way out. */
  private static final List<Map.Entry<Pattern, String>> REFUSED =
      List.of(
          refused("\\z", "empty"),
          refused(
              "\320\317\21\340",
              "an old or encrypted Excel workbook; save it as xlsx or CSV, with no password"),
          refused(
              "BZh9", "compressed with bzip2; pipe it in, as in 'bzcat FILE | fleetgov inspect -'"),
          refused(
              "\3757zXZ",
              "compressed with xz; pipe it in, as in 'xzcat FILE | fleetgov inspect -'"),
          refused(
              "\\(\265/\375",
              "compressed with zstd; pipe it in, as in 'zstdcat FILE | fleetgov inspect -'"),
          refused(
              "MATLAB 7\\.3 MAT-file",
              "a MATLAB 7.3 file; save it again with save('a.mat', '-v7'), or as CSV with writetable"),
          refused("\211HDF", "an HDF5 file; export it as CSV, as with MATLAB's writetable"),
          refused("\\{", "JSON, not a table; a model file goes to " + UserOption.MODEL),
          refused("LOGG[^\n]{0,3}\0", "a Vector BLF" + DECODE),
          refused("(?s)(.*\n)?base +(hex|dec) +timestamps ", "a Vector ASC" + DECODE),
          refused("(?s).{0,3};\\$FILEVERSION=", "a PCAN trace" + DECODE),
          refused(
              " *(\\([-\\d.: ]+\\) +)?\\w+ +\\p{XDigit}{3,8}(#| +\\[\\d+\\] )",
              "a candump" + DECODE),
          refused(
              "(?s).{0,3}\\s*(<\\?xml.*)?<gpx",
              "a GPX track; convert it to CSV, as in 'gpsbabel -t -i gpx -f a.gpx -x track,speed -o unicsv -F a.csv'"),
          refused("(?s).{0,3}\\s*<\\?xml", "XML, not a table; export it as CSV"),
          refused(
              "(?s).*\0\0\0",
              "neither text, xlsx, MDF, MATLAB level 5 nor Parquet; export it as CSV in UTF-8"));

  final String label;

  @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
  private final List<String> starts;

  Format(String label, String... starts) {
    this.label = label;
    this.starts = List.of(starts);
  }

  /** Throws {@link BadInputException} for what cannot be read. */
  static Format of(String name, byte[] head) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    for (Format format : values()) {
      if (format.starts.stream().anyMatch(start::startsWith)) {
        return format;
      }
    }
    for (Map.Entry<Pattern, String> refused : REFUSED) {
      if (refused.getKey().matcher(start).lookingAt()) {
        throw new BadInputException(name + ": it is " + refused.getValue());
      }
    }
    return TEXT;
  }

  String describe(boolean gzipped) {
    return label + (gzipped ? ", gzipped" : "");
  }

  private static Map.Entry<Pattern, String> refused(String start, String what) {
    return Map.entry(Pattern.compile(start), what);
  }
}
