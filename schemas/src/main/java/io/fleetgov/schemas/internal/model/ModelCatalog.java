package io.fleetgov.schemas.internal.model;

import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Release;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.Wire;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the records of the models topic add up to. The first sound record under a key stands for
 * good, so every reader reaches the same answer and a bad record never displaces a good one.
 */
public final class ModelCatalog {
  static final String MODEL_PREFIX = "model/";
  static final String RELEASE_PREFIX = "release/";

  private final PlantSpec plant;
  private final NavigableMap<Long, Stored> models = new TreeMap<>();
  private final NavigableMap<Long, Release> releases = new TreeMap<>();
  private final Map<String, byte[]> soundValues = new HashMap<>();
  private final Set<String> overwritten = new TreeSet<>();
  private int refused;
  private volatile InService inService;

  private record Stored(ModelRecord record, Model model, String sha256) {}

  public ModelCatalog(PlantSpec plant) {
    this.plant = plant;
    inService = InService.baseline(plant);
  }

  /** Takes the topic's next record. Returns why it was refused, if it was. */
  public synchronized Optional<String> accept(String key, byte @Nullable [] value) {
    try {
      byte[] standing = soundValues.get(key);
      if (standing == null) {
        add(key, value);
      } else if (Arrays.equals(standing, value)) {
        overwritten.remove(key);
      } else {
        overwritten.add(key);
        throw new UnreadableRecordException("the key is taken, and its record never changes");
      }
      return Optional.empty();
    } catch (UnreadableRecordException e) {
      refused++;
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Never blocks. The object changes exactly when the release does. */
  public InService inService() {
    return inService;
  }

  public synchronized Optional<ModelRecord> record(long version) {
    return Optional.ofNullable(models.get(version)).map(Stored::record);
  }

  /** The releases whose model is sound, in order. */
  public synchronized List<Release> releases() {
    return releases.values().stream().filter(release -> modelOf(release).isPresent()).toList();
  }

  public synchronized int refusedRecords() {
    return refused;
  }

  /** Sound records that a bad one now follows under the same key, and compaction would erase. */
  synchronized Map<String, byte[]> overwrittenRecords() {
    return overwritten.stream().collect(Collectors.toMap(key -> key, soundValues::get));
  }

  /** A version that no model has and no release waits for. */
  synchronized long nextVersion() {
    Set<Long> taken = new HashSet<>(models.keySet());
    releases.values().forEach(release -> taken.add(release.getModelVersion()));
    return firstFreeAfter(inService.version(), taken);
  }

  synchronized long nextReleaseNumber() {
    return firstFreeAfter(inService.release(), releases.keySet());
  }

  private static long firstFreeAfter(long number, Set<Long> taken) {
    do {
      number = Math.addExact(number, 1);
    } while (taken.contains(number));
    return number;
  }

  private void add(String key, byte @Nullable [] value) {
    if (value == null) {
      throw new UnreadableRecordException("the record has no value");
    } else if (key.startsWith(MODEL_PREFIX)) {
      ModelRecord record = Wire.MODEL.decode(value);
      requireKey(key, MODEL_PREFIX, record.getVersion());
      Model model = ModelRecords.toModel(record, plant);
      models.put(record.getVersion(), new Stored(record, model, Sha256.of(value)));
    } else if (key.startsWith(RELEASE_PREFIX)) {
      Release release = Wire.RELEASE.decode(value);
      requireKey(key, RELEASE_PREFIX, release.getNumber());
      releases.put(release.getNumber(), release);
    } else {
      throw new UnreadableRecordException("the key is neither model/N nor release/N");
    }
    soundValues.put(key, value);
    // A release may precede its model once compaction has run, so either can change the answer.
    for (Release release : releases.tailMap(inService.release(), false).values()) {
      modelOf(release)
          .ifPresent(
              model ->
                  inService = new InService(release.getNumber(), release.getModelVersion(), model));
    }
  }

  private Optional<Model> modelOf(Release release) {
    return Optional.ofNullable(models.get(release.getModelVersion()))
        .filter(stored -> stored.sha256.equals(release.getModelSha256()))
        .map(Stored::model);
  }

  private static void requireKey(String key, String prefix, long number) {
    if (number < 1 || !key.equals(prefix + number)) {
      throw new UnreadableRecordException(
          "its number, " + number + ", is below 1 or not the key's");
    }
  }
}
