package io.fleetgov.logs.internal.files;

import io.fleetgov.logs.internal.files.MdfWriter.Channel;
import io.fleetgov.logs.internal.files.MdfWriter.Group;
import io.fleetgov.logs.internal.files.MdfWriter.Rule;
import io.fleetgov.logs.internal.files.MdfWriter.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Struct;

/**
 * One random set of signals, which it can write in each shape. Every signal has a sample at the
 * first and the last row, and some have fewer between.
 */
final class Shapes {
  enum Shape {
    TIDY,
    EMPTY_CELLS,
    MESSAGE_A_ROW,
    TIME_A_CHANNEL,
    SIGNAL_A_ROW,
    INFLUX,
    MDF,
    MATLAB,
    PARQUET
  }

  private static final Instant START = Instant.parse("2024-03-04T09:15:59.9Z");

  /** {@code ticks} are the rows, 10 ms apart, at which it has its values. */
  private record Logged(
      String name, String unit, boolean held, List<Integer> ticks, List<Double> values) {
    double at(int tick) {
      int before = (int) ticks.stream().filter(own -> own <= tick).count() - 1;
      if (held || ticks.get(before) == tick) {
        return values.get(before);
      }
      double share =
          (double) (tick - ticks.get(before)) / (ticks.get(before + 1) - ticks.get(before));
      return (1 - share) * values.get(before) + share * values.get(before + 1);
    }

    String heading() {
      return name + " [" + unit + "]";
    }

    String cell(int tick) {
      return ticks.contains(tick) ? Double.toString(at(tick)) : "";
    }
  }

  final int rows;
  private final Random random;
  private final List<Logged> signals = new ArrayList<>();

  /** It follows a part of a real run, so that the labels are not all the demand. */
  Shapes(Random random, List<LogSample> run) {
    this.random = random;
    rows = 1 + 20 * (2 + random.nextInt(2));
    List<LogSample> part = run.subList(random.nextInt(20), run.size());
    int fastest = random.nextInt(4);
    String[] names = {"p_ca", "omega_cp", "p_sm", "integrator"};
    String[] units = {"Pa", "rad/s", "Pa", "kg"};
    for (int i = 0; i < names.length; i++) {
      int state = i;
      add(
          names[i],
          units[i],
          false,
          every(i == fastest ? 1 : stride()),
          tick -> part.get(tick).state()[state]);
    }
    add("previous", "A", true, every(stride()), tick -> part.get(tick).previousA());
    List<Integer> changes = List.of(0, 1 + random.nextInt(15), 16 + random.nextInt(20));
    add(
        "demand",
        "A",
        true,
        random.nextBoolean() ? changes : every(stride()),
        tick -> random.nextDouble(150, 280));
    Collections.shuffle(signals, random);
  }

  void write(Shape shape, Path file) throws IOException {
    switch (shape) {
      case MDF -> Files.write(file, mdf());
      case MATLAB -> matlab(file);
      case PARQUET -> parquet(file);
      default -> Files.write(file, lines(shape).toList());
    }
  }

  private Stream<String> lines(Shape shape) {
    String headings = "time [s]," + cells(Logged::heading);
    return switch (shape) {
      case TIDY ->
          under(
              headings,
              tick -> Stream.of(timeS(tick) + "," + cells(signal -> "" + signal.at(tick))));
      case EMPTY_CELLS ->
          under(
              headings, tick -> Stream.of(timeS(tick) + "," + cells(signal -> signal.cell(tick))));
      case MESSAGE_A_ROW ->
          under(
              headings,
              tick ->
                  sampledAt(tick)
                      .map(
                          sent ->
                              (timeS(tick) + (sent.held ? 2e-4 * signals.indexOf(sent) : 0))
                                  + ","
                                  + cells(signal -> signal.equals(sent) ? signal.cell(tick) : "")));
      case TIME_A_CHANNEL -> {
        String time = Reading.pick(random, "Time [s]", "t_NAME [s]", "NAME.timestamp (s)");
        yield under(
            cells(signal -> time.replace("NAME", signal.name) + "," + signal.heading()),
            row ->
                Stream.of(
                    cells(
                        signal ->
                            row < signal.ticks.size()
                                ? timeS(signal.ticks.get(row)) + "," + signal.values.get(row)
                                : ",")));
      }
      case SIGNAL_A_ROW ->
          under(
              "SECONDS;PID;VALUE;UNITS",
              tick ->
                  sampledAt(tick)
                      .map(
                          signal ->
                              timeS(tick)
                                  + ";"
                                  + signal.name
                                  + ";"
                                  + signal.cell(tick)
                                  + ";"
                                  + signal.unit));
      default -> signals.stream().flatMap(Shapes::influx);
    };
  }

  private static Stream<String> influx(Logged signal) {
    return Stream.concat(
        Stream.of(
            "#group,false,false,false,false,true,true",
            "#datatype,string,long,dateTime:RFC3339,double,string,string",
            ",result,table,_time,_value,_field,_measurement"),
        signal.ticks.stream()
            .map(
                tick ->
                    ",,0,"
                        + START.plusMillis(10L * tick)
                        + ","
                        + signal.cell(tick)
                        + ","
                        + signal.heading()
                        + ",fc"));
  }

  private byte[] mdf() throws IOException {
    List<Group> groups = new ArrayList<>();
    signals.stream()
        .collect(Collectors.groupingBy(Logged::ticks, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (ticks, members) -> {
              List<Channel> channels = new ArrayList<>();
              channels.add(
                  new Channel(
                      "t", "s", MdfWriter.UNSIGNED, 3, 13, Rule.of(1, 0, 0.01), ticks::get));
              channels.add(Channel.of("coolant", "degC", row -> 80));
              members.forEach(
                  signal ->
                      channels.add(
                          new Channel(
                              "FCU." + signal.name,
                              signal.unit,
                              MdfWriter.FLOAT + random.nextInt(2),
                              0,
                              64,
                              null,
                              signal.values::get)));
              groups.add(new Group(ticks.size(), channels));
            });
    return MdfWriter.write(
        List.of(Storage.values()).get(random.nextInt(Storage.values().length)), groups);
  }

  private void matlab(Path file) throws IOException {
    Struct log = Mat5.newStruct();
    for (Logged signal : signals) {
      log.set(
          signal.name,
          Mat5.newStruct()
              .set("time_s", vector(signal.ticks.stream().map(Shapes::timeS).toList()))
              .set("data", vector(signal.values))
              .set("unit", Mat5.newString(signal.unit)));
    }
    Mat5.writeToFile(Mat5.newMatFile().addArray("log", log), file.toFile());
  }

  private static Matrix vector(List<Double> values) {
    Matrix vector = Mat5.newMatrix(values.size(), 1);
    IntStream.range(0, values.size()).forEach(i -> vector.setDouble(i, values.get(i)));
    return vector;
  }

  private void parquet(Path file) throws IOException {
    String fields =
        signals.stream()
            .map(signal -> "optional double " + signal.name + "_" + signal.unit + ";")
            .collect(Collectors.joining());
    MessageType schema =
        MessageTypeParser.parseMessageType("message log {required int64 time_ms;" + fields + "}");
    try (var writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withConf(new PlainParquetConfiguration())
            .withType(schema)
            .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
            .withDictionaryEncoding(random.nextBoolean())
            .withPageRowCountLimit(10)
            .build()) {
      for (int tick = 0; tick < rows; tick++) {
        SimpleGroup row = new SimpleGroup(schema);
        row.add(0, 10L * tick);
        for (Logged signal : sampledAt(tick).toList()) {
          row.add(1 + signals.indexOf(signal), signal.at(tick));
        }
        writer.write(row);
      }
    }
  }

  private Stream<String> under(String headings, IntFunction<Stream<String>> linesAt) {
    return Stream.concat(
        Stream.of(headings), IntStream.range(0, rows).boxed().flatMap(linesAt::apply));
  }

  private String cells(Function<Logged, String> cell) {
    return signals.stream().map(cell).collect(Collectors.joining(","));
  }

  private Stream<Logged> sampledAt(int tick) {
    return signals.stream().filter(signal -> signal.ticks.contains(tick));
  }

  private void add(
      String name, String unit, boolean held, List<Integer> ticks, IntToDoubleFunction value) {
    signals.add(
        new Logged(name, unit, held, ticks, ticks.stream().map(value::applyAsDouble).toList()));
  }

  private int stride() {
    return new int[] {1, 1, 2, 4, 5, 10}[random.nextInt(6)];
  }

  private List<Integer> every(int stride) {
    return IntStream.iterate(0, tick -> tick < rows, tick -> tick + stride).boxed().toList();
  }

  private static double timeS(int tick) {
    return tick / 100.0;
  }
}
