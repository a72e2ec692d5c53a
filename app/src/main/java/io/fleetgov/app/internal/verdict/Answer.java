package io.fleetgov.app.internal.verdict;

import java.util.List;
import java.util.stream.Stream;

/** A question, its answer in a few words, and the findings that bear the answer out. */
public record Answer(String question, String reply, Tone tone, List<Finding> findings) {
  public Answer {
    findings = List.copyOf(findings);
  }

  Answer(String question, String reply, Finding only) {
    this(question, reply, only.tone(), List.of(only));
  }

  /** The reply follows from the strongest finding, so that a gap in the data is never a "No". */
  static Answer ofSafety(List<Finding> findings) {
    Tone tone = Finding.strongest(findings);
    String reply =
        switch (tone) {
          case ACT -> "Yes.";
          case WATCH -> "Not for certain.";
          case GOOD -> "No.";
          case PLAIN -> "Not known yet.";
        };
    return new Answer("Is anything unsafe?", reply, tone, Finding.ranked(findings));
  }

  public static Answer ofTasks(List<Finding> findings) {
    long tasks = findings.stream().filter(finding -> finding.tone() == Tone.ACT).count();
    Tone tone = findings.isEmpty() ? Tone.GOOD : Finding.strongest(findings);
    String reply =
        switch (tone) {
          case ACT -> tasks == 1 ? "One thing." : tasks + " things.";
          case WATCH -> "Nothing urgent.";
          case GOOD, PLAIN -> "Nothing.";
        };
    return new Answer(
        "What needs you now?",
        reply,
        tone == Tone.PLAIN ? Tone.GOOD : tone,
        Finding.ranked(findings));
  }

  Answer with(List<Finding> more) {
    return new Answer(
        question, reply, tone, Stream.concat(findings.stream(), more.stream()).toList());
  }
}
