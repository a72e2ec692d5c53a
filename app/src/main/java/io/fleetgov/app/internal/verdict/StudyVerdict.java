package io.fleetgov.app.internal.verdict;

import com.fasterxml.jackson.databind.JsonNode;
import io.fleetgov.core.internal.Budget;
import java.util.ArrayList;
import java.util.List;

/** The study's results as answers. */
public final class StudyVerdict {
  private StudyVerdict() {}

  public static Verdict of(JsonNode results) {
    return new Verdict(safety(results), network(results), claims(results));
  }

  private static Answer safety(JsonNode results) {
    JsonNode ungoverned = results.required("ungoverned").required(0);
    long guarded = unseenViolations(results, "guarded");
    return Answer.ofSafety(
        List.of(
            Finding.of(
                guarded == 0 ? Tone.GOOD : Tone.ACT,
                "Behind the guard, the models broke a limit in %s of driving that they had not seen.",
                Wording.count(guarded, "sample")),
            Finding.of(
                Tone.PLAIN,
                "Without the guard, that would have been %s. With no governor at all, the test's steps break a limit in %s of %s.",
                Wording.count(unseenViolations(results, "mnn")),
                Wording.count(ungoverned.required("violations").asLong()),
                Wording.count(ungoverned.required("samples").asLong(), "sample"))));
  }

  private static long unseenViolations(JsonNode results, String governor) {
    return results
        .required("unseen")
        .valueStream()
        .filter(row -> row.required("governor").asText().equals(governor))
        .mapToLong(row -> row.required("violations").asLong())
        .sum();
  }

  private static Answer network(JsonNode results) {
    int budget = Budget.USUAL.predictions();
    JsonNode row =
        results
            .required("budgets")
            .valueStream()
            .filter(each -> each.required("budget").asInt() == budget)
            .findFirst()
            .orElseThrow();
    double network = row.required("network_rmse_a").asDouble();
    double none = row.required("no_network_rmse_a").asDouble();
    double rule = row.required("reach_rule_rmse_a").asDouble();
    return new Answer(
        "Is the neural network better?",
        network >= none
            ? "No."
            : network < rule ? "Yes." : "Better than none, but a rule of thumb beats it.",
        Finding.of(
            network < Math.min(none, rule) ? Tone.GOOD : Tone.PLAIN,
            "With %d predictions a decision, its command is %s A from the exact governor's (RMS), against %s A with no network and %s A with a rule of thumb.",
            budget,
            Wording.number(network, 2),
            Wording.number(none, 2),
            Wording.number(rule, 2)));
  }

  private static Answer claims(JsonNode results) {
    JsonNode claims = results.required("findings");
    List<Finding> findings = new ArrayList<>();
    claims
        .valueStream()
        .filter(row -> !row.required("holds").asBoolean())
        .map(
            row ->
                Finding.of(
                    Tone.WATCH,
                    "This claim does not hold here: “%s”",
                    row.required("claim").asText()))
        .forEach(findings::add);
    findings.add(
        Finding.of(
            Tone.PLAIN,
            "This run bears out %d of the %d claims that it tests.",
            claims.size() - findings.size(),
            claims.size()));
    return Answer.ofTasks(findings);
  }
}
