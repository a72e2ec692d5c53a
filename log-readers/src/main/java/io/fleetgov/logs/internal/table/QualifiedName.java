package io.fleetgov.logs.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A role's name within a longer heading, such as "Dyno_Spd[mph]" or "FCU.p_sm". A qualifier may as
 * well make it something else, so an ordinary word that is not known to be harmless rules it out.
 *
 * @param unit null if the heading gives none
 * @param sure false if a common name, such as "speed", comes with a device that is not known
 */
record QualifiedName(@Nullable Unit unit, boolean sure) {
  private static final Pattern WORD =
      Pattern.compile("\\p{Lu}+(?!\\p{Ll})|\\p{Lu}?[\\p{L}&&[^\\p{Lu}]]+|\\d+|[%\u00B0]");

  /** What parts a device or a message from a signal. */
  private static final Pattern PATH_MARK = Pattern.compile("[.:/\\\\]");

  private static final Pattern ABBREVIATION = Pattern.compile("\\p{Lu}{2,6}");

  private static final Map<String, String> SHORT_FORMS =
      Map.of(
          "spd",
          "speed",
          "vss",
          "speed",
          "veh",
          "vehicle",
          "pwr",
          "power",
          "curr",
          "current",
          "cmd",
          "command",
          "req",
          "request",
          "prev",
          "previous",
          "press",
          "pressure",
          "dmd",
          "demand");

  /** Where a reading comes from, and words that add nothing. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "\\d+|[a-z]{1,3}c[um]|gps|gnss|obd|can|xcp|ccp|etk|dyno|wheel|wheels|based|ground|road|vehicle|car|device|logger|log"
              + "|bench|rig|fc|fcs|stack|system|sample|local|utc|actual|act|measured|meas|filtered|filt"
              + "|sensor|signal|signals|value|data|channel|ch|msg|message|status|in");

  /** These make any reading into another figure. */
  private static final Pattern DERIVED =
      Pattern.compile(
          "min|max|minimum|maximum|avg|average|mean|peak|limit|limits|lim|set|setpoint|sp|error|err|diff|delta|offset|std|raw"
              + "|model|est|estimated|anode|h|hydrogen|intake|exhaust|return|hvac");

  /** These do so within a signal's own name, but may be a message's. */
  private static final Pattern WANTED =
      Pattern.compile("target|ref|request|demand|command|previous|desired|des");

  /** Within a signal's own name, these make it that of a part of the drive. */
  private static final Pattern PERIOD =
      Pattern.compile("idle|lap|trip|run|stop|start|end|operating|cycle|step");

  private static final Pattern FUEL_CELL = Pattern.compile("(?i)fuel[ _-]?cell");

  /** Other things that have a speed, a power, a current or a time. */
  private static final Pattern OTHER_THING =
      Pattern.compile(
          "wind|air|water|fan|pump|motor|engine|shaft|roller|belt|compressor|battery|batt|bat|bms|pack|hv|lv|aux|heater|coolant"
              + "|dcdc|inverter|charge|charger|phase|vertical|lateral|climb|lead|weather|radar");

  private static final int MAX_UNIT_WORDS = 3;

  /** {@code part} counts the path marks before it. */
  private record Word(String written, int part) {
    String text() {
      String lower = written.toLowerCase(Locale.ROOT);
      return SHORT_FORMS.getOrDefault(lower, lower);
    }
  }

  static Optional<QualifiedName> of(Heading whole, Role role) {
    Heading heading = whole.forRole(role);
    Optional<Unit> marked =
        heading.markedUnit().isEmpty() ? Optional.empty() : role.unit(heading.markedUnit());
    List<Word> words = split(marked.isPresent() ? heading.name() : heading.text());
    for (int length = Math.min(words.size(), 4); length > 0; length--) {
      for (int start = 0; start + length <= words.size(); start++) {
        List<Word> name = words.subList(start, start + length);
        if (role.compactNames().contains(join(name))
            && name.get(0).part == name.get(length - 1).part) {
          List<Word> after = new ArrayList<>(words.subList(start + length, words.size()));
          Optional<Unit> unit =
              marked
                  .or(() -> removeUnit(after, role))
                  .map(found -> whole.saysGauge() ? found.asGauge() : found);
          return judge(role, name, words.subList(0, start), after)
              .map(sure -> new QualifiedName(unit.orElse(null), sure));
        }
      }
    }
    return Optional.empty();
  }

  /** In lower case, and with short forms written out. */
  static List<String> words(String text) {
    return split(text).stream().map(Word::text).toList();
  }

  /** Whether a qualifier makes a heading that of another thing or figure, as in "Speed (wind)". */
  static boolean isOfSomethingElse(String qualifier) {
    return !qualifier.contains("/")
        && words(qualifier).stream().noneMatch(Unit::isAny)
        && words(qualifier).stream()
            .anyMatch(
                word ->
                    DERIVED.matcher(word).matches()
                        || OTHER_THING.matcher(word).matches()
                        || PERIOD.matcher(word).matches());
  }

  /**
   * Whether a group's or a struct's name must stay with its signals, as "wind" must with "speed".
   */
  static boolean namesOtherThing(String owner) {
    return words(owner).stream().anyMatch(OTHER_THING.asMatchPredicate());
  }

  /** Whether a qualifier only says where a reading comes from, as in "Speed (GPS)". */
  static boolean isHarmless(String qualifier) {
    return words(qualifier).stream().allMatch(HARMLESS.asMatchPredicate());
  }

  /** Empty if the qualifiers rule the name out, and otherwise whether it is sure. */
  private static Optional<Boolean> judge(
      Role role, List<Word> name, List<Word> before, List<Word> after) {
    boolean common = name.size() == 1 && Role.COMMON.contains(role);
    boolean sure = true;
    for (Word word : Stream.concat(before.stream(), after.stream()).toList()) {
      String text = word.text();
      boolean apart = word.part != name.get(0).part;
      if (DERIVED.matcher(text).matches()
          || (common
              && (OTHER_THING.matcher(text).matches()
                  || (!apart && PERIOD.matcher(text).matches())))
          || (!apart
              && (join(name).length() == 1
                  || (role != Role.SPEED && WANTED.matcher(text).matches())))) {
        return Optional.empty();
      } else if (role == Role.SPEED && WANTED.matcher(text).matches()) {
        sure = false;
      } else if (!HARMLESS.matcher(text).matches()
          && !(role == Role.TIME && text.matches("rel|relative|abs|absolute"))) {
        boolean device = ABBREVIATION.matcher(word.written).matches() && !Unit.isAny(text);
        if (!apart && !device && (common || !before.contains(word))) {
          return Optional.empty();
        }
        sure &= !common && role != Role.SPEED;
      }
    }
    return Optional.of(sure);
  }

  /** The unit stands right after the name, or last. */
  private static Optional<Unit> removeUnit(List<Word> after, Role role) {
    for (int length = Math.min(after.size(), MAX_UNIT_WORDS); length > 0; length--) {
      for (int start : new int[] {0, after.size() - length}) {
        List<Word> words = after.subList(start, start + length);
        Optional<Unit> unit = role.unit(join(words));
        if (unit.isPresent()) {
          words.clear();
          return unit;
        }
      }
    }
    return Optional.empty();
  }

  private static List<Word> split(String text) {
    List<Word> words = new ArrayList<>();
    String[] parts = PATH_MARK.split(FUEL_CELL.matcher(text).replaceAll("_fc_"), -1);
    for (int part = 0; part < parts.length; part++) {
      for (Matcher word = WORD.matcher(parts[part]); word.find(); ) {
        words.add(new Word(word.group(), part));
      }
    }
    return words;
  }

  private static String join(List<Word> words) {
    return words.stream().map(Word::text).collect(Collectors.joining());
  }
}
