package io.fleetgov.logs.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Copies a workbook's sheet to CSV, a record a row, so that one reader serves both. */
final class Workbook {
  private static final int MAX_ROWS = 1 << 20;

  private final String name;
  private final SheetCell cells = new SheetCell();

  private Workbook(String name) {
    this.name = name;
  }

  /** {@code chosen} is a sheet's name or its number from 1, or null for the one with a table. */
  static TextFile read(String name, Source source, @Nullable String chosen, Progress progress) {
    try (ReadableWorkbook book = WorkbookArchive.open(name, source)) {
      Workbook workbook = new Workbook(name);
      Sheet sheet = workbook.choose(book.getSheets().toList(), chosen);
      Source csv = Source.ofCopy(out -> workbook.copy(sheet, out), false, progress);
      return new TextFile(
          name, csv, UTF_8, source.isGzipped(), Format.ZIP, sheet.getName(), List.of());
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library meets a malformed part with whatever exception comes first.
      throw new BadInputException(
          name
              + ": the workbook is damaged, or of a rare kind; save it again, or as CSV ("
              + Text.quote(String.valueOf(e.getMessage()))
              + ")",
          e);
    } catch (OutOfMemoryError e) {
      throw new BadInputException(
          name + ": the workbook does not fit in memory; save the sheet as CSV", e);
    }
  }

  private Sheet choose(List<Sheet> sheets, @Nullable String chosen) throws IOException {
    if (chosen != null) {
      return Stream.concat(
              sheets.stream().filter(sheet -> sheet.getName().equalsIgnoreCase(chosen)),
              sheets.stream()
                  .filter(sheet -> chosen.equals(Integer.toString(sheet.getIndex() + 1))))
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInputException(
                      name
                          + ": no sheet is called "
                          + Text.quote(chosen)
                          + "; it has "
                          + list(sheets)));
    }
    List<Sheet> tables = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (sheet.getVisibility() == SheetVisibility.VISIBLE
          && (sheets.size() == 1 || holdsTable(sheet))) {
        tables.add(sheet);
      }
    }
    if (tables.size() != 1) {
      throw new BadInputException(
          name
              + ": the table could be on any of the sheets "
              + list(tables.isEmpty() ? sheets : tables)
              + "; choose with "
              + UserOption.SHEET
              + " NAME");
    }
    return tables.get(0);
  }

  private boolean holdsTable(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.limit(Layout.HEAD_ROWS)
          .anyMatch(row -> Cells.of(0, texts(row), Separator.COMMA).isData());
    }
  }

  private void copy(Sheet sheet, OutputStream out) throws IOException {
    Writer csv = new BufferedWriter(new OutputStreamWriter(out, UTF_8), Source.BUFFER_BYTES);
    long written = 0;
    long chars = 0;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Iterator<Row> next = rows.iterator(); next.hasNext(); written++) {
        Row row = next.next();
        for (; written < Math.min(row.getRowNum(), MAX_ROWS) - 1; written++) {
          csv.write('\n');
        }
        List<String> texts = texts(row);
        // Cells may share one long text, which no size of the archive shows.
        chars += texts.stream().mapToLong(text -> text.length() + 1).sum();
        if (chars > WorkbookArchive.MAX_UNPACKED_BYTES) {
          throw new BadInputException(
              name + ": the sheet holds over 1 GiB of text; save it as CSV");
        }
        CSVFormat.DEFAULT.printRecord(csv, texts.toArray());
      }
    }
    csv.flush();
  }

  private List<String> texts(Row row) {
    return row.stream().map(cells::text).toList();
  }

  private static String list(List<Sheet> sheets) {
    return Text.quoteAll(sheets.stream().map(Sheet::getName).toList());
  }
}
