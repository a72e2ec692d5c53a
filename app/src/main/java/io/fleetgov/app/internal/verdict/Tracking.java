package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.stages.Rating;
import io.fleetgov.fleet.internal.summary.Performance;
import java.util.ArrayList;
import java.util.List;

/** A model beside a rival on the same samples: which follows the exact governor more closely. */
public record Tracking(
    PlantSpec plant, String name, Performance own, String rival, Performance other) {
  static final String QUESTION = "Is the new model better?";

  /** One step of demand could decide a comparison on fewer. */
  private static final long LEAST_SAMPLES = 200;

  /** The command counts first, since only it reaches the plant. */
  public Answer answer() {
    if (own.activeSamples() < LEAST_SAMPLES) {
      return new Answer(
          QUESTION,
          "Too few samples to say.",
          own.activeSamples() > 0
              ? commands()
              : Finding.of(
                  Tone.PLAIN,
                  "%s has not been compared with %s on any change of demand.",
                  Wording.capital(name),
                  rival));
    }
    List<Finding> findings = new ArrayList<>(List.of(commands()));
    Rating rating = Rating.ofCommands(own, other, plant);
    if (rating == Rating.ALIKE) {
      findings.add(new Finding(Tone.PLAIN, "That difference is too small to count."));
    }
    Rating proposals = Rating.ofProposals(own, other, plant);
    if (rating == Rating.ALIKE && proposals != Rating.ALIKE) {
      findings.add(
          Finding.of(
              Tone.PLAIN,
              "Before the guard corrects them, its proposals are %s: %s from the exact governor on average, against %s.",
              proposals == Rating.CLOSER ? "closer" : "further off",
              Wording.command(plant, own.meanProposalGapA()),
              Wording.command(plant, other.meanProposalGapA())));
    }
    if (own.violations() > other.violations()) {
      findings.add(
          Finding.of(
              Tone.PLAIN,
              "The guard has to catch more of its proposals: %s against %s. None of those reaches a vehicle.",
              Wording.count(own.violations()),
              Wording.count(other.violations())));
    }
    // "Better than no network" can be read as better than none of them.
    String than = rival.equals(Wording.model(0)) ? "having no model" : rival;
    return switch (rating) {
      case CLOSER ->
          new Answer(
              QUESTION, "Yes, " + name + " is better than " + than + ".", Tone.GOOD, findings);
      case FURTHER ->
          new Answer(
              QUESTION, "No, " + name + " is worse than " + than + ".", Tone.WATCH, findings);
      case ALIKE ->
          new Answer(
              QUESTION,
              Wording.capital(name) + " is about as good as " + than + ".",
              Tone.PLAIN,
              findings);
    };
  }

  Finding commands() {
    return Finding.of(
        Tone.PLAIN,
        "With %s, the command is %s from the exact governor's (RMS), against %s with %s, on the same %s.",
        name,
        Wording.command(plant, own.commandGap.value()),
        Wording.command(plant, other.commandGap.value()),
        rival,
        Wording.count(own.activeSamples(), "sample"));
  }

  boolean hasEnough() {
    return own.activeSamples() >= LEAST_SAMPLES;
  }

  public static Answer withNoModel(String why) {
    return new Answer(
        QUESTION,
        "There is none.",
        Finding.of(
            Tone.PLAIN,
            "%s, so the governor runs with no neural network. That is as safe. It only takes more predictions, or on a budget follows the demand less closely.",
            why));
  }
}
