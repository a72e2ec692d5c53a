package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.ModelOverview;
import io.fleetgov.core.internal.Text;
import io.fleetgov.core.internal.tuning.Tuning;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.trainer.internal.NetworkSearch;
import io.fleetgov.trainer.internal.Recipe;
import io.fleetgov.trainer.internal.weka.Learner;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how the trainer makes a model. */
@FlagGroup("Training")
final class RecipeOptions {
  private static final int MAX_LAYERS = 4;

  /** A step of Levenberg-Marquardt costs the square of this for every row. */
  private static final int MAX_HIDDEN_WEIGHTS = 512;

  /** The names are the flag's values. */
  enum Kind {
    lm(Learner.LEVENBERG_MARQUARDT),
    mlp(Learner.MLP_REGRESSOR),
    gp(Learner.GAUSSIAN_PROCESS);

    private final Learner learner;

    Kind(Learner learner) {
      this.learner = learner;
    }
  }

  @Option(
      names = "--learners",
      paramLabel = "lm|mlp|gp",
      split = ",",
      description = "Networks by Levenberg-Marquardt or by MLPRegressor, or a Gaussian process.")
  List<Kind> learners = new ArrayList<>(List.of(Kind.lm, Kind.mlp));

  @Option(
      names = "--hidden-units",
      paramLabel = "N[xN]",
      split = ",",
      description = "The network sizes to try. 6x4 has two hidden layers, which only lm fits.")
  List<String> shapes =
      new ArrayList<>(
          NetworkSearch.DEFAULT.shapes().stream().map(ModelOverview::nameOfShape).toList());

  @Option(
      names = "--seeds",
      paramLabel = "N",
      split = ",",
      description = "The seeds to try for each size and learner.")
  List<Integer> seeds = new ArrayList<>(NetworkSearch.DEFAULT.seeds());

  @Option(
      names = "--tuning",
      paramLabel = "mbar|rbar",
      description = "How the linearisation's remainder is bounded.")
  Tuning tuning = Tuning.MBAR;

  @Mixin SolverOptions solver;

  Recipe recipe() {
    List<List<Integer>> sizes = shapes.stream().map(RecipeOptions::shape).toList();
    List<Learner> chosen = learners.stream().distinct().map(kind -> kind.learner).toList();
    if (chosen.stream().allMatch(learner -> learner.shapesAmong(sizes).isEmpty())) {
      throw new BadInputException("mlp fits only one hidden layer; add lm to --learners");
    }
    return new Recipe(
        new NetworkSearch(chosen, sizes, seeds), tuning, solver.bisectionSteps().orElse(0));
  }

  private static List<Integer> shape(String text) {
    if (!text.strip().matches("-?\\d{1,9}([xX]\\d{1,9}){0," + (MAX_LAYERS - 1) + "}")) {
      throw new BadInputException(
          "--hidden-units takes sizes such as 10 or 6x4, of up to "
              + MAX_LAYERS
              + " layers, not "
              + Text.quote(text));
    }
    List<Integer> units =
        Stream.of(text.strip().split("[xX]", -1))
            .map(each -> Limits.within("--hidden-units", Integer.parseInt(each), 1, 64))
            .toList();
    int weights = IntStream.range(1, units.size()).map(i -> units.get(i - 1) * units.get(i)).sum();
    Limits.within(
        "the weights between the hidden layers of " + text, weights, 0, MAX_HIDDEN_WEIGHTS);
    return units;
  }
}
