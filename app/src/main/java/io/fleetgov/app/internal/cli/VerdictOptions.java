package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.Outcome;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a result with a verdict is printed. */
final class VerdictOptions {
  /** The figures that say where a result is, which a terminal shows even with no listing. */
  private static final List<String> PLACES =
      List.of("out", "model", "report", "dashboard", "bootstrap_server", "warnings");

  @Option(
      names = "--details",
      description = "On a terminal, list the figures too. Piped output always has them.")
  boolean details;

  @Mixin OutputOptions output;

  void print(Outcome outcome) {
    print(outcome, new Figures());
  }

  /** A terminal shows {@code brief} even with no listing. */
  void print(Outcome outcome, Figures brief) {
    Optional<Terminal> terminal = Terminal.ofStandardOutput();
    Figures listing = output.listing(outcome.figures());
    if (output.json || terminal.isEmpty()) {
      output.print(listing.withLines("verdict", outcome.verdict().lines()));
      return;
    }
    String verdict = terminal.get().show(outcome.verdict());
    String places = new Figures(listing.toJson().retain(PLACES)).withAll(brief).toText().strip();
    output.print(
        details
            ? listing.toText() + verdict
            : verdict
                + (places.isEmpty() ? "" : "\n" + places + "\n")
                + "\nWith --details, every figure is listed.\n");
  }
}
