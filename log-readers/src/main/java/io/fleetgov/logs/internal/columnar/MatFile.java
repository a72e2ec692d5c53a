package io.fleetgov.logs.internal.columnar;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/**
 * The vectors of a MATLAB level 5 file, also within structs. Each is a column, and stands after the
 * nearest time vector of its length.
 */
public final class MatFile implements ColumnFile {
  private static final List<String> VALUE_FIELDS = List.of("data", "values", "value", "samples");
  private static final List<String> UNIT_FIELDS = List.of("unit", "units");
  private static final List<String> NAME_FIELDS = List.of("label", "name");
  private static final int MAX_VECTORS = 4_000;

  /** Opens the file's bytes, each time from their start. */
  public interface Bytes {
    InputStream open() throws IOException;
  }

  /**
   * @param struct the path of the struct that holds it, with a dot after each name
   */
  private record Vector(String struct, String heading, String unit, Matrix values) {
    int length() {
      return values.getNumElements();
    }
  }

  private final String name;
  private final List<Vector> found = new ArrayList<>();
  private final List<String> unread = new ArrayList<>();
  private final List<Vector> columns = new ArrayList<>();
  private final List<Integer> timeColumns = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private int row;

  /** {@code timeRank} is 0 for a name that is no time's, and the higher the surer. */
  public MatFile(String name, Bytes bytes, ToIntFunction<String> timeRank) throws IOException {
    this.name = name;
    try (InputStream in = bytes.open()) {
      MatSizes.check(name, in);
    }
    try (InputStream in = bytes.open()) {
      Mat5.newReader(Sources.wrapInputStream(in))
          .disableSubsystemProcessing()
          .readMat()
          .getEntries()
          .forEach(entry -> collect("", entry.getName(), "", entry.getValue()));
    }
    if (found.isEmpty()) {
      throw new BadInputException(
          name
              + ": it holds no numeric vectors"
              + (unread.isEmpty() ? "" : ", only " + Text.quoteAll(unread))
              + "; save each signal as a vector, or a table as table2struct(T, 'ToScalar', true)");
    }
    arrange(timeRank);
  }

  @Override
  public List<String> headings() {
    return columns.stream().map(Vector::heading).toList();
  }

  @Override
  public List<String> units() {
    return columns.stream().map(Vector::unit).toList();
  }

  @Override
  public List<Integer> timeColumns() {
    return timeColumns;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public long rows() {
    return columns.stream().mapToInt(Vector::length).max().orElseThrow();
  }

  @Override
  public void next(String[] cells) {
    for (int i = 0; i < cells.length; i++) {
      Matrix values = columns.get(i).values;
      double value = row < values.getNumElements() ? values.getDouble(row) : Double.NaN;
      cells[i] =
          values.getType() == MatlabType.Single ? Digits.of((float) value) : Digits.of(value);
    }
    row++;
  }

  private void collect(String struct, String heading, String unit, Array array) {
    if (array instanceof Struct fields
        && array.getType() == MatlabType.Structure
        && array.getNumElements() <= MAX_VECTORS) {
      for (int element = 0; element < array.getNumElements(); element++) {
        String own = text(fields, element, NAME_FIELDS);
        String path =
            !own.isEmpty() && !struct.isEmpty()
                ? struct + own
                : heading + (array.getNumElements() > 1 ? "(" + (element + 1) + ")" : "");
        for (String field : fields.getFieldNames()) {
          boolean isValue = VALUE_FIELDS.contains(field.toLowerCase(Locale.ROOT));
          collect(
              path + ".",
              isValue ? path : path + "." + field,
              isValue ? text(fields, element, UNIT_FIELDS) : "",
              fields.get(field, element));
        }
      }
    } else if (array instanceof Matrix values && isVector(values)) {
      found.add(new Vector(struct, heading, unit, values));
      if (found.size() > MAX_VECTORS) {
        throw new BadInputException(
            name + ": it has over " + MAX_VECTORS + " vectors; save only those that are needed");
      }
    } else if (!(array instanceof Char)) {
      unread.add(heading);
    }
  }

  private static boolean isVector(Matrix values) {
    return !(values instanceof Sparse)
        && !values.isComplex()
        && values.getNumElements() > 1
        && Arrays.stream(values.getDimensions()).filter(size -> size != 1).count() == 1;
  }

  private static String text(Struct struct, int element, List<String> names) {
    for (String field : struct.getFieldNames()) {
      Array value = struct.get(field, element);
      if (names.contains(field.toLowerCase(Locale.ROOT))
          && value instanceof Char text
          && text.getNumRows() == 1) {
        return text.getString();
      }
    }
    return "";
  }

  private void arrange(ToIntFunction<String> timeRank) {
    Map<String, Integer> ranks = new HashMap<>();
    found.forEach(vector -> ranks.put(vector.heading, timeRank.applyAsInt(vector.heading)));
    List<Vector> times =
        found.stream().filter(vector -> ranks.getOrDefault(vector.heading, 0) > 0).toList();
    if (times.isEmpty()) {
      // The refusal that follows lists them, so that the user can name the time.
      columns.addAll(found);
      return;
    }
    Map<String, List<Vector>> groups = new LinkedHashMap<>();
    List<String> timeless = new ArrayList<>();
    for (Vector vector : found) {
      times.stream()
          .filter(time -> time.length() == vector.length() && vector.struct.startsWith(time.struct))
          .max(
              Comparator.<Vector>comparingInt(time -> time.struct.length())
                  .thenComparingInt(time -> ranks.getOrDefault(time.heading, 0)))
          .ifPresentOrElse(
              time -> {
                List<Vector> group =
                    groups.computeIfAbsent(time.heading, key -> new ArrayList<>(List.of(time)));
                if (!vector.heading.equals(time.heading)) {
                  group.add(vector);
                }
              },
              () -> timeless.add(vector.heading));
    }
    for (List<Vector> group : groups.values()) {
      timeColumns.add(columns.size());
      columns.addAll(group);
    }
    if (!timeless.isEmpty()) {
      warnings.add(
          "no time vector has the length of " + Text.quoteAll(timeless) + ", so that is left out");
    }
  }
}
