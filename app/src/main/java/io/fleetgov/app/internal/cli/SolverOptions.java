package io.fleetgov.app.internal.cli;

import io.fleetgov.core.Model;
import io.fleetgov.core.internal.textbook.PrgSearch;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose how the MNN-RG's rows are solved. */
final class SolverOptions {
  enum Solver {
    EXACT,
    BISECTION
  }

  @Option(
      names = "--solver",
      paramLabel = "exact|bisection",
      description =
          "How the network's guess is corrected into a proposal (default: as the model says, or exact).")
  @Nullable Solver solver;

  @Option(
      names = "--solver-iterations",
      paramLabel = "N",
      description = "Steps of --solver bisection (default: 15).")
  @Nullable Integer iterations;

  /** As {@link Model#withBisectionSteps} takes them. Empty if no solver was chosen. */
  Optional<Integer> bisectionSteps() {
    if (iterations != null && solver != Solver.BISECTION) {
      throw new BadInputException("--solver-iterations needs --solver bisection");
    }
    int steps =
        iterations == null
            ? PrgSearch.PAPER_ITERATIONS
            : Limits.within("--solver-iterations", iterations, 1, 60);
    return Optional.ofNullable(solver).map(chosen -> chosen == Solver.BISECTION ? steps : 0);
  }
}
