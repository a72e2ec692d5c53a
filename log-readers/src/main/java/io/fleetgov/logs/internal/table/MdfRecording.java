package io.fleetgov.logs.internal.table;

import io.fleetgov.logs.internal.mdf.Channel;
import io.fleetgov.logs.internal.mdf.ChannelGroup;
import io.fleetgov.logs.internal.mdf.MdfFile;
import io.fleetgov.logs.internal.signals.Sample;
import io.fleetgov.logs.internal.signals.Series;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An MDF file's channels. Its first column stands for the time of every group. */
final class MdfRecording implements Recording {
  private static final String FRAMES =
      Format.RAW_FRAMES + ", as with asammdf's extract_bus_logging";

  private final String name;
  private final Source source;
  private final boolean gzipped;
  private final ReadOptions options;
  private final Progress progress;
  private final Consumer<String> warnings;
  private final List<Channel> channels;
  private final List<Heading> headings;
  private final boolean holdsBusFrames;

  MdfRecording(
      String name,
      Source source,
      boolean gzipped,
      ReadOptions options,
      Progress progress,
      Consumer<String> warnings) {
    this.name = name;
    this.source = source;
    this.gzipped = gzipped;
    this.options = options;
    this.progress = progress;
    this.warnings = warnings;
    MdfFile file = new MdfFile(name, source.channel(), source.size());
    channels = file.channels();
    holdsBusFrames = file.holdsBusFrames();
    Map<String, Long> uses =
        channels.stream()
            .collect(Collectors.groupingBy(channel -> channel.name, Collectors.counting()));
    Stream<String> names =
        channels.stream().map(channel -> heading(channel, uses.getOrDefault(channel.name, 0L) > 1));
    headings = Stream.concat(Stream.of("time"), names).map(Heading::new).toList();
    if (channels.isEmpty()) {
      throw new BadInputException(name + ": it holds " + FRAMES);
    } else if (!file.isFinalised()) {
      warnings.accept("its logger did not close it, so its last records may be missing");
    }
  }

  @Override
  public Map<String, String> form() {
    return Map.of("format", Format.MDF.describe(gzipped));
  }

  @Override
  public List<Heading> headings() {
    return headings;
  }

  @Override
  public boolean isHeaded() {
    return true;
  }

  @Override
  public String unitText(int column) {
    return column == 0 ? Unit.SECOND.symbol() : channels.get(column - 1).unit;
  }

  @Override
  public List<String> firstCells(int column) {
    return List.of();
  }

  @Override
  public boolean mayHave(Role role, int column) {
    return !role.units().isEmpty() && (role == Role.TIME) == (column == 0);
  }

  /** It has no text, and no channel is empty. */
  @Override
  public boolean anyCell(int column, Predicate<String> test) {
    return test.test("0");
  }

  @Override
  public Rows rows(List<Column> columns, Function<Role, Optional<Column>> others) {
    if (options.vehicleId() != null) {
      throw error("an MDF file is one vehicle's; leave out " + UserOption.VEHICLE);
    }
    List<Column> valued = AlignedRows.valued(columns);
    Map<ChannelGroup, List<Integer>> signalsByGroup =
        IntStream.range(0, valued.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> channel(valued.get(i)).group, LinkedHashMap::new, Collectors.toList()));
    List<Series> series = new ArrayList<>();
    signalsByGroup.forEach(
        (group, signals) ->
            series.add(
                new Series(
                    signals, () -> new InSi(group, signals.stream().map(valued::get).toList()))));
    return new AlignedRows(
        this::error, columns, Map.of("", series), options, progress, source.size(), warnings);
  }

  /** What is missing may be in the frames. */
  @Override
  public BadInputException error(String message) {
    return new BadInputException(
        name + ": " + message + (holdsBusFrames ? ". It also holds " + FRAMES : ""));
  }

  @Override
  public void close() {
    source.close();
  }

  /** It has its group's name before its own, where that tells it from another. */
  private static String heading(Channel channel, boolean shared) {
    String group = channel.group.name;
    return !group.isEmpty() && (shared || QualifiedName.namesOtherThing(group))
        ? group + "." + channel.name
        : channel.name;
  }

  private Channel channel(Column column) {
    return channels.get(column.index() - 1);
  }

  private final class InSi implements Series.Cursor {
    private final Series.Cursor records;
    private final Unit timeUnit;
    private final List<Column> columns;
    private final List<Readings> readings;

    InSi(ChannelGroup group, List<Column> columns) {
      this.columns = columns;
      records = group.open(columns.stream().map(MdfRecording.this::channel).toList());
      // The standard has every time in seconds, whether or not that is written.
      timeUnit =
          options
              .units()
              .getOrDefault(Role.TIME, Role.TIME.unit(group.timeUnit()).orElse(Unit.SECOND));
      readings = columns.stream().map(column -> new Readings(column.role(), options)).toList();
    }

    @Override
    public @Nullable Sample next() {
      Sample record = records.next();
      if (record == null) {
        return null;
      }
      double[] values = record.values();
      for (int i = 0; i < values.length; i++) {
        values[i] = readings.get(i).toSi(values[i], Objects.requireNonNull(columns.get(i).unit()));
      }
      double timeS = timeUnit.toSi(record.timeS(), 0);
      return new Sample(
          record.line(), Math.abs(timeS) < Readings.NO_READING ? timeS : Double.NaN, values);
    }

    @Override
    public double share() {
      return records.share();
    }
  }
}
