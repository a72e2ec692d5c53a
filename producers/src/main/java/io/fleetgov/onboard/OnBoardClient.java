package io.fleetgov.onboard;

import io.fleetgov.core.Governor;
import io.fleetgov.core.Health;
import io.fleetgov.core.Plant;
import io.fleetgov.core.Status;
import io.fleetgov.core.Supervisor;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.kafka.internal.Cluster;
import io.fleetgov.producers.internal.link.Downlink;
import io.fleetgov.producers.internal.link.FrameQueue;
import io.fleetgov.producers.internal.link.Outbox;
import io.fleetgov.producers.internal.link.SpooledOutbox;
import io.fleetgov.producers.internal.link.Uplink;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.format.FrameLimits;
import io.fleetgov.schemas.internal.format.FrameWriter;
import io.fleetgov.schemas.internal.format.TripMarks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * A governor and its {@link Supervisor} for one vehicle, with its models from Kafka and its
 * telemetry to Kafka.
 *
 * <p>{@link #decide} never waits for the network or the disk: background threads do that. Call it,
 * {@link #close} and the methods about the last sample from one thread. Any thread may call the
 * others.
 */
public final class OnBoardClient implements AutoCloseable {
  /** Datasets are split by trip, so a drive is cut into trips of a minute at 100 Hz. */
  private static final int TRIP_SAMPLES = 6_000;

  private record Running(long release, long version, Governor governor) {}

  private final Supervisor supervisor;
  private final FrameQueue outbox;
  private final FrameWriter frames;
  private final Downlink downlink;
  private final Uplink uplink;

  /** Made whole on the downlink's thread, so that a swap is the write of one reference. */
  private final AtomicReference<@Nullable Running> running = new AtomicReference<>();

  private final double[] reported;
  private long reportedRelease;
  private boolean closed;

  private OnBoardClient(Builder settings, Cluster cluster, Trust trust) {
    Plant plant = settings.plant;
    String vehicleId = settings.vehicleId;
    supervisor = settings.supervisor.build();
    reported = new double[plant.spec().stateCount()];
    Outbox memory = new Outbox(settings.maxBufferedSamples);
    outbox =
        settings.spoolFolder == null
            ? memory
            : new SpooledOutbox(memory, settings.spoolFolder, settings.maxSpoolBytes);
    frames =
        new FrameWriter(
            plant.spec(),
            vehicleId,
            (settings.estimated ? TripMarks.ESTIMATED : "") + UUID.randomUUID(),
            FrameLimits.DEFAULT_SAMPLES,
            TRIP_SAMPLES,
            memory::add);
    downlink =
        new Downlink(
            cluster,
            plant.spec(),
            trust,
            settings.releaseFile,
            lineup -> {
              NumberedModel serving = lineup.serving(vehicleId);
              running.set(
                  new Running(
                      lineup.release(),
                      serving.version(),
                      supervisor.newGovernor(serving.model())));
            });
    uplink = new Uplink(cluster, outbox);
  }

  /**
   * Begins to set a client up.
   *
   * @param vehicleId 1 to 256 characters; it also decides whether the vehicle is in a canary
   * @param releaseFile where the last good release is kept, for a start with no network
   */
  public static Builder builder(Plant plant, String vehicleId, Path releaseFile) {
    return new Builder(plant, vehicleId, releaseFile);
  }

  /**
   * Returns the command to apply now, in A, and records the sample as telemetry. The command is
   * always finite, and never rises against a lower demand. Watch {@link #health}.
   *
   * @param timeS the vehicle's own time, from any origin
   * @param state as measured, in the plant's order and units; or the readings of the {@link
   *     Builder#sensors}
   * @param previousA the command that was applied during the last step
   */
  public double decide(double timeS, double[] state, double previousA, double demandA) {
    if (closed) {
      throw new IllegalStateException("the client is closed");
    }
    Running now = running();
    if (now.release != reportedRelease) {
      frames.switchTo(now.release);
      reportedRelease = now.release;
    }
    supervisor.use(now.governor);
    double commandA = supervisor.decide(timeS, state, previousA, demandA);
    supervisor.copyState(reported);
    frames.add(timeS, reported, previousA, demandA, commandA);
    return commandA;
  }

  /**
   * How the last command came about. {@link Status#HELD} is common on a healthy run, and no alarm.
   */
  public Status status() {
    return supervisor.status();
  }

  /** Of the last sample. Anything but {@link Health#OK} is worth an alarm. */
  public Health health() {
    return supervisor.health();
  }

  /** See {@link Supervisor#cause}. */
  public String cause() {
    return supervisor.cause();
  }

  /** See {@link Supervisor#unservedDemand}. */
  public double unservedDemand() {
    return supervisor.unservedDemand();
  }

  /** The release with which the next sample will be decided; 0 for none. */
  public long release() {
    return running().release;
  }

  /** The model that this release gives the vehicle; 0 is the governor with no network. */
  public long modelVersion() {
    return running().version;
  }

  /** Models and releases that were not taken, such as unsigned or altered ones. */
  public long recordsRefused() {
    return downlink.refusedRecords();
  }

  /** Samples that Kafka has acknowledged. */
  public long samplesSent() {
    return outbox.sent();
  }

  /** Samples in whole frames that Kafka has yet to acknowledge, in memory or in the spool. */
  public long samplesBuffered() {
    return outbox.buffered();
  }

  /**
   * Samples given up: the oldest when the buffer or the spool was full, and those left in memory at
   * closing.
   */
  public long samplesDropped() {
    return outbox.dropped();
  }

  /**
   * Gives the buffered telemetry up to five seconds to leave, and ends the threads. A spool keeps
   * the rest.
   */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      frames.flush();
      try (downlink) {
        uplink.close();
      }
    }
  }

  private Running running() {
    return Objects.requireNonNull(running.get());
  }

  /**
   * The settings of a client. It needs Kafka's address, and a public key or {@link #allowUnsigned}.
   */
  public static final class Builder {
    private final Plant plant;
    private final String vehicleId;
    private final Path releaseFile;
    private final Supervisor.Builder supervisor;
    private final Map<String, Object> kafka = new HashMap<>();
    private final List<Path> publicKeys = new ArrayList<>();
    private boolean allowUnsigned;
    private boolean estimated;

    private long maxBufferedSamples = 60_000;
    private @Nullable Path spoolFolder;
    private long maxSpoolBytes;

    private Builder(Plant plant, String vehicleId, Path releaseFile) {
      if (vehicleId.isEmpty() || vehicleId.length() > FrameLimits.MAX_ID_CHARS) {
        throw new IllegalArgumentException(
            "a vehicle's id needs 1 to " + FrameLimits.MAX_ID_CHARS + " characters");
      }
      this.plant = plant;
      this.vehicleId = vehicleId;
      this.releaseFile = releaseFile;
      supervisor = Supervisor.builder(plant);
    }

    /** Adds settings of Kafka's clients, among them {@code bootstrap.servers}. */
    public Builder kafka(Map<String, ?> settings) {
      kafka.putAll(settings);
      return this;
    }

    /** Trusts releases that this key has signed. Several may be given. */
    public Builder publicKey(Path pemFile) {
      publicKeys.add(pemFile);
      return this;
    }

    /** Takes models from whoever can write to the models topic. */
    public Builder allowUnsigned() {
      allowUnsigned = true;
      return this;
    }

    /**
     * Governs on an estimate of the state, and keeps the model's margins. The plant must have an
     * {@link Plant#uncertainty}. The estimator starts anew after a gap in time of more than one
     * sample.
     */
    public Builder robust() {
      supervisor.robust();
      return this;
    }

    /** See {@link Supervisor.Builder#sensors}. The telemetry then has the estimated state. */
    public Builder sensors(String... names) {
      supervisor.sensors(names);
      estimated = true;
      return this;
    }

    /** See {@link Supervisor.Builder#budget}. Give {@code govern} the same {@code --budget}. */
    public Builder budget(int predictions) {
      supervisor.budget(predictions);
      return this;
    }

    /** See {@link Supervisor.Builder#rampPerS}. */
    public Builder rampPerS(double rate) {
      supervisor.rampPerS(rate);
      return this;
    }

    /** See {@link Supervisor.Builder#rampBelowWindow}. */
    public Builder rampBelowWindow() {
      supervisor.rampBelowWindow();
      return this;
    }

    /** Bounds the telemetry that waits in memory: at least 100 samples, and by default 60,000. */
    public Builder maxBufferedSamples(long samples) {
      if (samples < 2 * FrameLimits.DEFAULT_SAMPLES) {
        throw new IllegalArgumentException("the buffer needs at least 100 samples, not " + samples);
      }
      maxBufferedSamples = samples;
      return this;
    }

    /**
     * Keeps telemetry on disk until Kafka has it, so that it outlasts a switch-off. The next client
     * on that folder sends what is left.
     *
     * @param maxBytes at least 64 KiB; past it, the oldest frames are dropped. The fuel cell fills
     *     30 MB in an hour.
     */
    public Builder spool(Path folder, long maxBytes) {
      if (maxBytes < 64 << 10) {
        throw new IllegalArgumentException("the spool needs at least 65536 bytes, not " + maxBytes);
      }
      spoolFolder = folder;
      maxSpoolBytes = maxBytes;
      return this;
    }

    /**
     * Returns without waiting for Kafka, on the file's release or else with no model.
     *
     * @throws IllegalArgumentException if a setting is missing or wrong, a key cannot be read, or
     *     the spool's folder cannot be written or is in use
     */
    public OnBoardClient start() {
      if (!kafka.containsKey(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG)) {
        throw new IllegalArgumentException("the Kafka settings lack bootstrap.servers");
      } else if (allowUnsigned != publicKeys.isEmpty()) {
        throw new IllegalArgumentException("call either publicKey or allowUnsigned");
      }
      try {
        // The threads would otherwise take a wrong setting for an outage, and retry for ever.
        AdminClientConfig.configDef().parse(kafka);
        Trust trust =
            allowUnsigned
                ? Trust.ANYONE
                : Trust.in(publicKeys.stream().map(KeyFiles::readPublic).toList());
        return new OnBoardClient(this, new Cluster(kafka), trust);
      } catch (BadInputException | KafkaException e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }
  }
}
