package io.fleetgov.app.ecu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.core.Health;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.Status;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Signer;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Calls the C library through {@code ecu/test/rig.c}, and keeps the conversation for a replay. */
public final class Rig implements AutoCloseable {
  /** C's statuses, in their order, as the Java supervisor names them. */
  private static final List<Status> STATUSES =
      List.of(
          Status.STEADY, Status.CONFIRMED, Status.HELD, Status.UNCHECKED, Status.OUTSIDE_ENVELOPE);

  /** Of one call, under the label that the rig had then. */
  public record Cost(String label, char question, long instructions, long stackBytes) {}

  /** What the governor runs after a start or an offer. */
  public record Running(String verdict, long release, long version) {}

  record Decision(
      double command,
      Health health,
      Status status,
      double unserved,
      List<Double> state,
      String cause) {}

  private record Answer(String label, char question, ByteArrayOutputStream bytes) {}

  private final Process process;
  private final int inputs;
  private final ByteArrayOutputStream questions = new ByteArrayOutputStream();
  private final List<Answer> answers = new ArrayList<>();
  private String label = "";

  Rig(Path program, int inputs) throws IOException {
    this.inputs = inputs;
    process = new ProcessBuilder(program.toString()).redirectErrorStream(true).start();
  }

  void label(String next) {
    label = next;
  }

  void init() {
    ask('i', new byte[0]);
  }

  /** Also lets it follow a demand below the window. */
  boolean setRamp(double perS) {
    ask('r', numbers(perS));
    return number() == 1;
  }

  /** Takes a model with no signature. */
  void use(Model model, PlantSpec plant) {
    ask(
        'u',
        sized(ReleasePackage.seal(Lineup.of(1, new NumberedModel(1, model)), plant, Signer.NONE)));
  }

  Decision decide(double[] readings, double previous, double demand) {
    ask('d', sample(readings, previous, demand));
    return new Decision(
        number(),
        Health.valueOf(new String(bytes(), UTF_8).toUpperCase(Locale.ROOT)),
        STATUSES.get((int) number()),
        number(),
        List.of(number(), number(), number(), number()),
        new String(bytes(), UTF_8));
  }

  public double command(double[] readings, double previous, double demand) {
    return decide(readings, previous, demand).command;
  }

  /** Lets a rival decide. Its C library differs between machines, so a replay may too. */
  double rival(char which, double[] state, double previous, double demand) {
    ask(which, sample(state, previous, demand));
    return number();
  }

  /** The next state, and then the constraints before the step. */
  double[] step(double[] state, double command, double bias) {
    ask('s', sample(state, command, bias));
    return DoubleStream.generate(this::number).limit(7).toArray();
  }

  /** The early end's bounds; none outside its region. */
  double[] boundRest(double[] state, double command, double bias) {
    ask('e', sample(state, command, bias));
    boolean inside = number() == 1;
    return Arrays.copyOf(new double[] {number(), number(), number()}, inside ? 3 : 0);
  }

  /** As after a loss of power: only the storage is left. */
  public Running boot(String vehicleId) {
    ask('b', sized(vehicleId.getBytes(UTF_8)));
    return new Running("started", (long) number(), (long) number());
  }

  public Running offer(byte[] bytes) {
    ask('o', sized(bytes));
    return new Running(new String(bytes(), UTF_8), (long) number(), (long) number());
  }

  public void wipeStorage() {
    ask('w', new byte[0]);
  }

  /** Both slots. */
  byte[] storage() {
    ask('g', new byte[0]);
    return bytes();
  }

  void loadStorage(byte[] slots) {
    ask('l', sized(slots));
  }

  void losePowerAfter(int bytes) {
    ask('x', numbers(bytes));
  }

  /** The samples since the start, in frames of at most so many bytes. */
  public List<byte[]> frames(int capacity) {
    ask('f', numbers(capacity));
    return Stream.generate(this::bytes).takeWhile(frame -> frame.length > 0).toList();
  }

  byte[] questions() {
    return questions.toByteArray();
  }

  /** From another machine's answers, which must otherwise be these. */
  List<Cost> costsIn(byte[] replayed) {
    ByteBuffer in = ByteBuffer.wrap(replayed).order(ByteOrder.LITTLE_ENDIAN);
    List<Cost> costs = new ArrayList<>();
    for (Answer answer : answers) {
      costs.add(
          new Cost(answer.label, answer.question, (long) in.getDouble(), (long) in.getDouble()));
      byte[] found = new byte[answer.bytes.size()];
      in.get(found);
      if (Character.isLowerCase(answer.question)
          && !Arrays.equals(found, answer.bytes.toByteArray())) {
        assertThat(found)
            .as("answer %d, to '%s' in %s", costs.size(), answer.question, answer.label)
            .isEqualTo(answer.bytes.toByteArray());
      }
    }
    assertThat(in.remaining()).isZero();
    return costs;
  }

  private byte[] sample(double[] readings, double previous, double demand) {
    assertThat(readings).hasSize(inputs);
    return numbers(
        DoubleStream.concat(Arrays.stream(readings), DoubleStream.of(previous, demand)).toArray());
  }

  private static byte[] numbers(double... values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    return bytes.array();
  }

  private static byte[] sized(byte[] content) {
    return ByteBuffer.allocate(Double.BYTES + content.length)
        .put(numbers(content.length))
        .put(content)
        .array();
  }

  private void ask(char question, byte[] arguments) {
    byte[] whole =
        ByteBuffer.allocate(1 + arguments.length).put((byte) question).put(arguments).array();
    questions.writeBytes(whole);
    answers.add(new Answer(label, question, new ByteArrayOutputStream()));
    try {
      process.getOutputStream().write(whole);
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    read(2 * Double.BYTES);
    answers.get(answers.size() - 1).bytes.reset();
  }

  private double number() {
    return ByteBuffer.wrap(read(Double.BYTES)).order(ByteOrder.LITTLE_ENDIAN).getDouble();
  }

  private byte[] bytes() {
    return read((int) number());
  }

  private byte[] read(int size) {
    try {
      byte[] bytes = process.getInputStream().readNBytes(size);
      if (bytes.length < size) {
        throw new EOFException("the rig has ended: " + new String(bytes, UTF_8));
      }
      answers.get(answers.size() - 1).bytes.writeBytes(bytes);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
