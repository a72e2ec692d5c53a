package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.TextReport;
import io.fleetgov.schemas.internal.format.JsonFiles;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** How a result is printed. */
final class OutputOptions {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(names = "--json", description = "Print the result as one JSON document.")
  boolean json;

  /** As text, a report's long lists are cut short. */
  void printReport(Figures report) {
    print(json ? report : TextReport.of(report));
  }

  void print(Figures figures) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? JsonFiles.pretty(figures.toJson()) + "\n" : figures.toText());
    out.flush();
  }
}
