package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.TextReport;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.format.JsonFiles;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** How a result is printed. */
final class OutputOptions {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(names = "--json", description = "Print the result as one JSON document.")
  boolean json;

  /** As text, a report's long lists are cut short. */
  Figures listing(Figures report) {
    return json ? new Figures().withAll(report) : TextReport.of(report);
  }

  /** As text, the sentences come first, and then {@code brief} in place of the figures. */
  void printVerdict(List<String> sentences, Figures figures, Figures brief) {
    if (json) {
      print(new Figures().withLines("verdict", sentences).withAll(figures));
    } else {
      sentences.forEach(
          sentence -> spec.commandLine().getOut().print(Text.oneLine(sentence) + "\n"));
      spec.commandLine().getOut().print("\n");
      print(brief);
    }
  }

  void print(Figures figures) {
    print(json ? JsonFiles.pretty(figures.toJson()) + "\n" : figures.toText());
  }

  void print(String text) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(text);
    out.flush();
  }
}
