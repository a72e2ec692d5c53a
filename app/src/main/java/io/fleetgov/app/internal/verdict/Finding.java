package io.fleetgov.app.internal.verdict;

import io.fleetgov.core.internal.Text;
import java.util.Comparator;
import java.util.List;

/** A sentence or two of a verdict. It may quote users' text, which cannot break its line. */
public record Finding(Tone tone, String text) {
  public Finding {
    text = Text.oneLine(text);
  }

  public static Finding of(Tone tone, String template, Object... values) {
    return new Finding(tone, Text.format(template, values));
  }

  static Tone strongest(List<Finding> findings) {
    return findings.stream().map(Finding::tone).max(Comparator.naturalOrder()).orElse(Tone.PLAIN);
  }

  /** The most pressing first, and otherwise in their order. */
  static List<Finding> ranked(List<Finding> findings) {
    return findings.stream().sorted(Comparator.comparing(Finding::tone).reversed()).toList();
  }
}
