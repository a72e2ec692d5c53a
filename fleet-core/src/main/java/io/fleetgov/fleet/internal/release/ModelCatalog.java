package io.fleetgov.fleet.internal.release;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.ReleaseBundle;
import io.fleetgov.avro.Stage;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.Columns;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the records of the models topic add up to. The first sound record under a key stands for
 * good, so every reader reaches the same answer and a bad record never displaces a good one.
 */
public final class ModelCatalog {
  /** Of a model or a release. A vehicle holds several at once. */
  public static final int MAX_RECORD_BYTES = 4 << 20;

  private static final int MAX_KEY_CHARS = 64;

  static final String MODEL_PREFIX = "model/";
  public static final String RELEASE_PREFIX = "release/";

  private final PlantSpec plant;
  private final Trust trust;
  private final NavigableMap<Long, Stored> models = new TreeMap<>();
  private final NavigableMap<Long, Trust.Opened> releases = new TreeMap<>();

  /** The hash that trusted releases demand of each model version. */
  private final Map<Long, String> demanded = new HashMap<>();

  /** The highest release that was refused for its key, by that key's id. */
  private final Map<String, Long> latestByUnknownKey = new HashMap<>();

  private final Map<String, byte[]> soundValues = new HashMap<>();
  private final Set<String> usedKeys = new HashSet<>();

  /** Keys whose sound record is due once more: it has been overwritten, or came from a disk. */
  private final Set<String> missingFromTopic = new TreeSet<>();

  private final Map<Refusal.Kind, Long> refusals = new EnumMap<>(Refusal.Kind.class);
  private final AtomicLong refusedRecords = new AtomicLong();
  private volatile Lineup lineup;

  private record Stored(ModelRecord record, Model model, String sha256) {}

  public ModelCatalog(PlantSpec plant, Trust trust) {
    this.plant = plant;
    this.trust = trust;
    lineup = Lineup.baseline(plant);
  }

  /** Takes the topic's next record. Returns why it was refused, if it was. */
  public synchronized Optional<Refusal> accept(String key, byte @Nullable [] value) {
    if (key.length() <= MAX_KEY_CHARS) {
      usedKeys.add(key);
    }
    Refusal refusal;
    try {
      take(key, value);
      return Optional.empty();
    } catch (UnreadableRecordException e) {
      refusal = new Refusal(Refusal.Kind.UNREADABLE, String.valueOf(e.getMessage()));
    } catch (Refusal.Raised e) {
      refusal = e.refusal();
    }
    if (soundValues.containsKey(key) && !Arrays.equals(soundValues.get(key), value)) {
      missingFromTopic.add(key);
    }
    refusals.merge(refusal.kind(), 1L, Long::sum);
    refusedRecords.incrementAndGet();
    return Optional.of(refusal);
  }

  /** For a topic that was made anew. Only {@link #refusedRecords} stays, since it is a metric. */
  public synchronized void forget() {
    Stream.of(models, releases, demanded, latestByUnknownKey, soundValues).forEach(Map::clear);
    usedKeys.clear();
    missingFromTopic.clear();
    refusals.clear();
    lineup = Lineup.baseline(plant);
  }

  /** Takes the records of a {@link #bundle()}, with the same checks as those of the topic. */
  public synchronized List<Refusal> restore(ReleaseBundle bundle) {
    List<Refusal> refused = new ArrayList<>();
    new TreeMap<>(bundle.getRecords())
        .forEach((key, value) -> accept(key, Columns.toBytes(value)).ifPresent(refused::add));
    expectAgain();
    return refused;
  }

  /** Lets each record that it has come once more, without being taken for a replay. */
  public synchronized void expectAgain() {
    missingFromTopic.addAll(soundValues.keySet());
  }

  /** The numbers of the trusted releases, whether or not their models have come. */
  public synchronized NavigableSet<Long> releaseNumbers() {
    return new TreeSet<>(releases.keySet());
  }

  /** The records that the release which holds rests on. */
  public synchronized ReleaseBundle bundle() {
    Map<String, ByteBuffer> records =
        Stream.concat(
                Stream.of(RELEASE_PREFIX + lineup.release()),
                Releases.modelHashes(standing()).keySet().stream()
                    .map(version -> MODEL_PREFIX + version))
            .filter(soundValues::containsKey)
            .collect(Collectors.toMap(key -> key, key -> ByteBuffer.wrap(soundValues.get(key))));
    return ReleaseBundle.newBuilder().setRecords(records).build();
  }

  /** Never blocks. The object changes exactly when the release does. */
  public Lineup lineup() {
    return lineup;
  }

  /** The release that holds. */
  public synchronized Release standing() {
    return Optional.ofNullable(releases.get(lineup.release()))
        .map(Trust.Opened::release)
        .orElseGet(Releases::none);
  }

  /** The releases whose models are sound, in order. */
  public synchronized List<Release> releases() {
    return releases.values().stream()
        .map(Trust.Opened::release)
        .filter(this::hasItsModels)
        .toList();
  }

  /** The ids of the keys that signed a release. */
  public synchronized List<String> signers(long release) {
    return Optional.ofNullable(releases.get(release)).map(Trust.Opened::signers).orElse(List.of());
  }

  /** A model that a trusted release names. Nothing vouches for any other. */
  public synchronized Optional<ModelRecord> record(long version) {
    return Optional.ofNullable(models.get(version))
        .filter(stored -> stored.sha256.equals(demanded.get(version)))
        .map(Stored::record);
  }

  /** Every model that a trusted release names, in order. */
  public synchronized List<ModelRecord> records() {
    return models.keySet().stream().map(this::record).flatMap(Optional::stream).toList();
  }

  /** Never blocks. */
  public long refusedRecords() {
    return refusedRecords.get();
  }

  public synchronized Map<Refusal.Kind, Long> refusals() {
    return new EnumMap<>(refusals);
  }

  /** A key that signed the standing release beside a trusted one, and has since gone on alone. */
  public synchronized Optional<String> successorKey() {
    long standing = lineup.release();
    return signers(standing).stream()
        .filter(id -> latestByUnknownKey.getOrDefault(id, 0L) > standing)
        .findFirst();
  }

  synchronized String hashOf(long version) {
    return version == 0 ? "" : Objects.requireNonNull(models.get(version)).sha256;
  }

  /** Sound records that a bad one now follows under the same key, and compaction would erase. */
  public synchronized Map<String, byte[]> overwrittenRecords() {
    return missingFromTopic.stream().collect(Collectors.toMap(key -> key, soundValues::get));
  }

  /** A version that no record has used, and later than any that has been released. */
  synchronized long nextVersion() {
    return firstFreeAfter(MODEL_PREFIX, demanded.keySet().stream().max(Long::compare).orElse(0L));
  }

  /** Refused records count too: a reader with other keys may have taken them. */
  synchronized long nextReleaseNumber() {
    return firstFreeAfter(RELEASE_PREFIX, lineup.release());
  }

  private long firstFreeAfter(String prefix, long number) {
    do {
      number = Math.addExact(number, 1);
    } while (usedKeys.contains(prefix + number));
    return number;
  }

  private void take(String key, byte @Nullable [] value) throws Refusal.Raised {
    if (value == null) {
      throw new UnreadableRecordException("the record has no value");
    } else if (value.length > MAX_RECORD_BYTES) {
      throw new UnreadableRecordException("it is larger than " + (MAX_RECORD_BYTES >> 20) + " MiB");
    } else if (Arrays.equals(soundValues.get(key), value)) {
      if (!missingFromTopic.remove(key) && key.startsWith(RELEASE_PREFIX)) {
        throw new Refusal.Raised(Refusal.Kind.REPLAYED, "it has been sent before");
      }
      return;
    } else if (key.startsWith(MODEL_PREFIX)) {
      takeModel(key, value);
    } else if (key.startsWith(RELEASE_PREFIX)) {
      takeRelease(key, value);
    } else {
      throw new UnreadableRecordException("the key is neither model/N nor release/N");
    }
    soundValues.put(key, value);
    // A release may precede its models once compaction has run, so either can change the answer.
    releases.tailMap(lineup.release(), false).descendingMap().values().stream()
        .map(Trust.Opened::release)
        .filter(this::hasItsModels)
        .findFirst()
        .ifPresent(release -> lineup = lineupOf(release));
  }

  private void takeModel(String key, byte[] value) throws Refusal.Raised {
    ModelRecord record = Wire.MODEL.decode(value);
    long version = record.getVersion();
    if (version < 1 || !key.equals(MODEL_PREFIX + version)) {
      throw new UnreadableRecordException(
          "its version, " + version + ", is below 1 or not the key's");
    }
    requirePlant(plant, record.getPlantId(), record.getPlantHash());
    Stored stored = new Stored(record, ModelRecords.toModel(record, plant), Sha256.of(value));
    if (models.containsKey(version)
        || !demanded.getOrDefault(version, stored.sha256).equals(stored.sha256)) {
      throw new Refusal.Raised(Refusal.Kind.ALTERED, "it is not the model of that version");
    }
    models.put(version, stored);
  }

  private void takeRelease(String key, byte[] value) throws Refusal.Raised {
    Trust.Opened opened = Trust.open(value);
    try {
      trust.require(opened.publicKeys());
    } catch (Refusal.Raised untrusted) {
      opened
          .signers()
          .forEach(id -> latestByUnknownKey.merge(id, opened.release().getNumber(), Math::max));
      throw untrusted;
    }
    Release release = opened.release();
    long number = release.getNumber();
    if (!release.getPlantId().isEmpty()) {
      requirePlant(plant, release.getPlantId(), release.getPlantHash());
    }
    if (number < 1 || !key.equals(RELEASE_PREFIX + number)) {
      throw new Refusal.Raised(
          Refusal.Kind.REPLAYED, "it is release " + number + " under another key");
    } else if (releases.containsKey(number)) {
      throw new Refusal.Raised(Refusal.Kind.REPLAYED, "another release has that number");
    }
    Releases.requireWellFormed(release);
    Map<Long, String> hashes = Releases.modelHashes(release);
    for (Map.Entry<Long, String> named : hashes.entrySet()) {
      Stored stored = models.get(named.getKey());
      if (stored != null && !stored.sha256.equals(named.getValue())) {
        throw new Refusal.Raised(
            Refusal.Kind.ALTERED,
            "model " + named.getKey() + " does not have the hash that it names");
      }
    }
    hashes.forEach(demanded::putIfAbsent);
    release
        .getPredecessors()
        .forEach(earlier -> demanded.putIfAbsent(earlier.getVersion(), earlier.getModelSha256()));
    releases.put(number, opened);
  }

  static void requirePlant(PlantSpec plant, String id, String hash) throws Refusal.Raised {
    if (!plant.isNamedBy(id, hash)) {
      throw new Refusal.Raised(
          Refusal.Kind.WRONG_PLANT,
          "it is for the plant " + Text.quote(id) + " with hash " + Text.quote(hash));
    }
  }

  private boolean hasItsModels(Release release) {
    return Releases.modelHashes(release).entrySet().stream()
        .allMatch(
            named ->
                models.containsKey(named.getKey())
                    && hashOf(named.getKey()).equals(named.getValue()));
  }

  private Lineup lineupOf(Release release) {
    return new Lineup(
        release.getNumber(),
        numbered(release.getModelVersion()),
        Releases.canary(release).map(canary -> numbered(canary.getVersion())).orElse(null),
        release.getRules().getCanaryShare(),
        release.getCandidates().stream()
            .filter(each -> each.getStage() == Stage.SHADOW)
            .map(each -> numbered(each.getVersion()))
            .toList());
  }

  private NumberedModel numbered(long version) {
    return version == 0
        ? NumberedModel.baseline(plant)
        : new NumberedModel(version, Objects.requireNonNull(models.get(version)).model);
  }
}
