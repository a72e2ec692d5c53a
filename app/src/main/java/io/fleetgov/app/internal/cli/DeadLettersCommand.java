package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.LetterFigures;
import io.fleetgov.avro.DeadLetterReason;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.summary.Counts;
import io.fleetgov.kafka.internal.DeadLetterBox;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.files.AtomicFile;
import io.fleetgov.schemas.internal.format.Columns;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "dead-letters",
    description = "See the telemetry that was set aside, and send it again.",
    footer = "fleetgov dead-letters list",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      DeadLettersCommand.ListLetters.class,
      DeadLettersCommand.Export.class,
      DeadLettersCommand.Resend.class
    })
final class DeadLettersCommand {
  /** The flags that pick letters. */
  static final class Filter {
    @Option(
        names = "--reason",
        paramLabel = "REASON",
        description =
            "Only letters of this kind: undecodable, malformed, non_finite or unknown_plant.")
    @Nullable DeadLetterReason reason;

    @Option(
        names = "--key",
        paramLabel = "VEHICLE",
        description = "Only letters whose record had this key.")
    @Nullable String key;

    boolean takes(DeadLetterBox.Entry entry) {
      return (reason == null || reason == entry.letter().getReason())
          && (key == null || DeadLetterBox.vehicleOf(entry.letter()).equals(Optional.of(key)));
    }
  }

  @Command(
      name = "list",
      description = "How many there are of each kind, and the latest.",
      footer = "fleetgov dead-letters list --key truck-17")
  static final class ListLetters implements Runnable {
    @Option(names = "--limit", paramLabel = "N", description = "How many of the latest are shown.")
    int limit = 20;

    @Mixin Filter filter;
    @Mixin KafkaOptions kafka;
    @Mixin OutputOptions output;

    @Override
    public void run() {
      Limits.within("--limit", limit, 0, 100_000);
      Counts counts = new Counts();
      Deque<Figures> latest = new ArrayDeque<>();
      new DeadLetterBox(kafka.reach())
          .forEach(
              entry -> {
                if (filter.takes(entry)) {
                  counts.addAll(Counts.of(entry.letter(), entry.faults()));
                  latest.addLast(LetterFigures.describe(entry));
                  if (latest.size() > limit) {
                    latest.removeFirst();
                  }
                }
              });
      output.print(
          new Figures()
              .with("dead_letters", counts.letters())
              .withRows("reasons", LetterFigures.byReason(counts.lettersByReason()))
              .withRows("latest", List.copyOf(latest)));
    }
  }

  @Command(
      name = "export",
      description = "Write the original value of one letter to a file, to look into or mend.",
      footer = "fleetgov dead-letters export 12 --out frame.bin")
  static final class Export implements Runnable {
    @Parameters(paramLabel = "ID", description = "The letter, as 'list' shows it.")
    String id;

    @Option(
        names = "--out",
        paramLabel = "FILE",
        required = true,
        description = "Where the bytes go.")
    Path out;

    @Mixin KafkaOptions kafka;
    @Mixin OutputOptions output;

    @Override
    public void run() {
      DeadLetterBox.Entry entry = find(new DeadLetterBox(kafka.reach()), Set.of(id)).get(0);
      byte[] value =
          Columns.toBytes(
              Objects.requireNonNullElse(entry.letter().getValue(), ByteBuffer.allocate(0)));
      try {
        AtomicFile.write(out, stream -> stream.write(value));
      } catch (IOException e) {
        throw BadInputException.cannot("write", out, e);
      }
      output.print(
          LetterFigures.describe(entry)
              .with("truncated", entry.letter().getTruncated())
              .with("bytes", value.length)
              .with("out", out.toString()));
    }
  }

  @Command(
      name = "resend",
      description = "Send the letters' records again, as they were. A sample still counts once.",
      footer = "fleetgov dead-letters resend --all")
  static final class Resend implements Runnable {
    @Parameters(
        paramLabel = "ID",
        showDefaultValue = CommandLine.Help.Visibility.NEVER,
        description = "The letters, as 'list' shows them.")
    List<String> ids = new ArrayList<>();

    @Option(names = "--all", description = "Every letter, or all that --reason and --key pick.")
    boolean all;

    @Mixin Filter filter;
    @Mixin KafkaOptions kafka;
    @Mixin OutputOptions output;

    @Override
    public void run() {
      if (all != ids.isEmpty()) {
        throw new BadInputException(
            "give the ids of letters or --all, and not both; see 'dead-letters list'");
      }
      if (!all && (filter.reason != null || filter.key != null)) {
        throw new BadInputException("--reason and --key go with --all, and not with ids");
      }
      DeadLetterBox box = new DeadLetterBox(kafka.reach());
      Set<String> named = Set.copyOf(ids);
      if (!all) {
        // A wrong id sends nothing.
        find(box, named);
      }
      DeadLetterBox.Resent resent =
          box.resend(entry -> all ? filter.takes(entry) : named.contains(entry.id()));
      output.print(
          new Figures()
              .with("records_sent", resent.records())
              .with("samples_sent", resent.samples())
              .with("letters_repeated", resent.repeated())
              .withLines("truncated_and_not_sent", resent.cutShort()));
    }
  }

  private static List<DeadLetterBox.Entry> find(DeadLetterBox box, Set<String> ids) {
    Set<String> missing = new TreeSet<>(ids);
    List<DeadLetterBox.Entry> found = new ArrayList<>();
    box.forEach(
        entry -> {
          if (missing.remove(entry.id())) {
            found.add(entry);
          }
        });
    if (!missing.isEmpty()) {
      throw new BadInputException(
          "there is no dead letter " + Text.quoteAll(missing) + "; see 'dead-letters list'");
    }
    return found;
  }
}
