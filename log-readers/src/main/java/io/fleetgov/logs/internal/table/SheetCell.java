package io.fleetgov.logs.internal.table;

import io.fleetgov.core.internal.Text;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Words a workbook's cell as a CSV file would have it, but with none of its digits lost. */
final class SheetCell {
  /** What a number format prints as it stands, and its colours and locales. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|\\\\.|\\[(?![hms]+])[^]]*+]");

  private static final Pattern TIME_FIELDS = Pattern.compile("[ydhs]");

  /** Days. A smaller serial number is a time of day or a duration, and no date. */
  private static final double FIRST_DATE = 366;

  private static final double LAST_DATE = 2_958_465;

  private final Map<String, String> fieldsByFormat = new HashMap<>();

  String text(@Nullable Cell cell) {
    if (cell == null || cell.getRawValue() == null) {
      return "";
    } else if (cell.getValue() instanceof Boolean truth) {
      // It is stored as 0 or 1, and is no number.
      return truth.toString();
    }
    if (!(cell.getValue() instanceof BigDecimal number) || cell.getDataFormatString() == null) {
      return cell.getRawValue();
    }
    String fields =
        fieldsByFormat.computeIfAbsent(
            cell.getDataFormatString(),
            format -> LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll(""));
    double days = number.doubleValue();
    if (fields.contains("%")) {
      return number.scaleByPowerOfTen(2) + "%";
    } else if (!TIME_FIELDS.matcher(fields).find() || days < 0 || days > LAST_DATE) {
      return cell.getRawValue();
    } else if (days >= FIRST_DATE) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(cell.asDate());
    }
    Duration time = Duration.ofMillis(Math.round(days * Duration.ofDays(1).toMillis()));
    return Text.format(
        "%d:%02d:%02d.%03d",
        time.toHours(), time.toMinutesPart(), time.toSecondsPart(), time.toMillisPart());
  }
}
