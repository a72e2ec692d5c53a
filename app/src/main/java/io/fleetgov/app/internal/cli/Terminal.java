package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.verdict.Answer;
import io.fleetgov.app.internal.verdict.Finding;
import io.fleetgov.app.internal.verdict.Tone;
import io.fleetgov.app.internal.verdict.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A terminal that standard output goes to. */
record Terminal(int columns, boolean hasColour) {
  /** The launcher sets it, since Java 17 cannot ask about standard output alone. */
  private static final String COLUMNS_PROPERTY = "fleetgov.columns";

  private static final int WIDEST_COLUMNS = 100;
  private static final int NARROWEST_COLUMNS = 30;
  private static final String INDENT = "  ";

  /** Empty for a pipe or a file. */
  static Optional<Terminal> ofStandardOutput() {
    String noColour = Objects.requireNonNullElse(System.getenv("NO_COLOR"), "");
    boolean hasColour = noColour.isEmpty() && !"dumb".equals(System.getenv("TERM"));
    return Optional.ofNullable(Integer.getInteger(COLUMNS_PROPERTY))
        .map(columns -> new Terminal(columns > 0 ? columns : 80, hasColour));
  }

  /** A mark stands before what needs action, for those who see no colour. */
  String show(Verdict verdict) {
    StringBuilder text = new StringBuilder();
    for (Answer answer : verdict.answers()) {
      text.append('\n')
          .append(styled("1", answer.question()))
          .append(' ')
          .append(styled("1" + colourOf(answer.tone()), answer.reply()))
          .append('\n');
      for (Finding finding : answer.findings()) {
        String mark = finding.tone() == Tone.ACT ? styled("1" + colourOf(Tone.ACT), "! ") : "- ";
        text.append(INDENT)
            .append(mark)
            .append(String.join("\n" + INDENT + "  ", wrap(finding.text())))
            .append('\n');
      }
    }
    return text.toString();
  }

  private List<String> wrap(String text) {
    int room = Math.max(NARROWEST_COLUMNS, Math.min(WIDEST_COLUMNS, columns)) - INDENT.length() - 3;
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder();
    // A quoted command stays whole, so that it can be copied, and a unit stays with its number.
    for (MatchResult word :
        Pattern.compile("'fleetgov [^']*'\\S*|\\d\\S* (?:A|kPa|s)\\b\\S*|\\S+")
            .matcher(text)
            .results()
            .toList()) {
      if (!line.isEmpty() && line.length() + 1 + word.group().length() > room) {
        lines.add(line.toString());
        line.setLength(0);
      }
      line.append(line.isEmpty() ? "" : " ").append(word.group());
    }
    lines.add(line.toString());
    return lines;
  }

  private String styled(String codes, String text) {
    return hasColour ? "\033[" + codes + "m" + text + "\033[0m" : text;
  }

  private static String colourOf(Tone tone) {
    return switch (tone) {
      case PLAIN -> "";
      case GOOD -> ";32";
      case WATCH -> ";33";
      case ACT -> ";31";
    };
  }
}
