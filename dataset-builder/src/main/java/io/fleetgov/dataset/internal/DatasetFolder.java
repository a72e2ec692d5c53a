package io.fleetgov.dataset.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSegment;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.DemandRecording;
import io.fleetgov.avro.Split;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.UserOption;
import io.fleetgov.schemas.internal.files.Folders;
import io.fleetgov.schemas.internal.format.JsonFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A dataset on disk: segments of rows, and a manifest for each version.
 *
 * <p>The manifest is written last and holds the offsets read, so it is the commit: after a crash, a
 * segment that no manifest names is simply written again from the same offsets.
 */
public final class DatasetFolder {
  private static final Pattern MANIFEST_NAME = Pattern.compile("\\d{8,18}\\.json");

  /** A version's own files, and what a crash may leave of them. */
  private static final Pattern OWN_FILE =
      Pattern.compile("(\\d{8,18})(?:-demand)?\\.(?:avro|json)(\\.\\w+\\.partial)?");

  /** How far the labels topic had been read when a version was cut. */
  public record Progress(String topicId, List<Long> nextOffsets, long labelsRead, long rowsSeen) {}

  /** All that a version holds, and the cap that it was kept under. */
  public record Contents(List<DatasetRow> rows, List<DemandRecording> recordings, int maxRows) {}

  private final Path root;
  private final Path manifests;
  private final Segments segments;

  public DatasetFolder(Path root) {
    this.root = root;
    manifests = root.resolve("snapshots");
    segments = new Segments(root.resolve("segments"));
  }

  public Path root() {
    return root;
  }

  public Pins pins() {
    return new Pins(root.resolve("pins"));
  }

  /** The versions on disk, oldest first. */
  public List<Long> versions() {
    return Folders.namesIn(manifests).stream()
        .filter(MANIFEST_NAME.asMatchPredicate())
        .map(name -> Long.parseLong(name.replace(".json", "")))
        .sorted()
        .toList();
  }

  public Optional<DatasetSnapshot> latest() {
    return versions().stream().max(Long::compare).map(this::read);
  }

  /** Throws {@link BadInputException} if there is no version, or if it is of another plant. */
  public DatasetSnapshot requireLatest(PlantSpec plant) {
    DatasetSnapshot latest =
        latest()
            .orElseThrow(
                () ->
                    new BadInputException(
                        root
                            + " holds no dataset; give the "
                            + UserOption.DATA_DIR
                            + " of collect or dataset import"));
    if (!plant.isNamedBy(latest.getPlantId(), latest.getPlantHash())) {
      throw new BadInputException(
          root
              + " holds a dataset of another plant; give the "
              + UserOption.PARAMETERS
              + " or "
              + UserOption.PLANT_JAR
              + " that collect has");
    }
    return latest;
  }

  /** Empty for a version that is not there, or has been pruned. */
  public Optional<DatasetSnapshot> snapshot(long version) {
    try {
      return Optional.of(read(version));
    } catch (BadInputException e) {
      if (Files.exists(manifestFile(version))) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Commits a version. */
  public DatasetSnapshot write(
      long version, Contents contents, PlantSpec plant, Progress progress) {
    try {
      List<DatasetSegment> rowFiles =
          segments.write(Text.format("%08d.avro", version), contents.rows);
      List<DatasetSegment> recordingFiles =
          segments.write(Text.format("%08d-demand.avro", version), contents.recordings);
      String hashes =
          Stream.concat(rowFiles.stream(), recordingFiles.stream())
              .map(DatasetSegment::getSha256)
              .collect(Collectors.joining());
      DatasetSnapshot snapshot =
          DatasetSnapshot.newBuilder()
              .setVersion(version)
              .setCreated(Instant.now())
              .setPlantId(plant.id())
              .setPlantHash(plant.parameterHash())
              .setStateNames(plant.stateNames())
              .setParentVersion(0)
              .setHash(Sha256.of(hashes.getBytes(UTF_8)))
              .setTrainRows(count(contents.rows, Split.TRAIN))
              .setValidationRows(count(contents.rows, Split.VALIDATION))
              .setTestRows(count(contents.rows, Split.TEST))
              .setLabelsRead(progress.labelsRead)
              .setRowsSeen(progress.rowsSeen)
              .setMaxRows(contents.maxRows)
              .setLabelsTopicId(progress.topicId)
              .setNextOffsets(progress.nextOffsets)
              .setSegments(rowFiles)
              .setRecordings(recordingFiles)
              .setTrainingStrata(Stratum.countTraining(contents.rows, plant.window()))
              .build();
      JsonFiles.write(manifestFile(version), snapshot);
      return snapshot;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write to " + root + ": " + e.getMessage(), e);
    }
  }

  /**
   * Hands over every row of a version, its ancestors' first, checking each file against its hash.
   */
  public void forEachRow(DatasetSnapshot snapshot, Consumer<DatasetRow> handler) {
    Deque<DatasetSnapshot> line = new ArrayDeque<>(List.of(snapshot));
    for (DatasetSnapshot link = snapshot; link.getParentVersion() != 0; link = line.getFirst()) {
      if (link.getParentVersion() >= link.getVersion()) {
        throw new BadInputException(manifestFile(link.getVersion()) + ": its parent is not older");
      }
      line.addFirst(read(link.getParentVersion()));
    }
    line.forEach(
        link -> link.getSegments().forEach(file -> segments.read(file, DatasetRow.class, handler)));
  }

  public List<DemandRecording> recordings(DatasetSnapshot snapshot) {
    List<DemandRecording> recordings = new ArrayList<>();
    snapshot
        .getRecordings()
        .forEach(file -> segments.read(file, DemandRecording.class, recordings::add));
    return recordings;
  }

  public static long rows(DatasetSnapshot snapshot) {
    return snapshot.getTrainRows() + snapshot.getValidationRows() + snapshot.getTestRows();
  }

  /** Rows offered up to a version, kept or not. */
  public static long rowsSeen(DatasetSnapshot snapshot) {
    return Math.max(snapshot.getRowsSeen(), rows(snapshot));
  }

  /** The last of the versions with no cap, which build on one another; 0 if there is none. */
  long lastUncappedVersion() {
    List<Long> versions = versions();
    for (int i = versions.size() - 1; i >= 0; i--) {
      if (read(versions.get(i)).getMaxRows() == 0) {
        return versions.get(i);
      }
    }
    return 0;
  }

  /**
   * Deletes the versions after {@code spared}, but for the latest few and those that are pinned.
   */
  void prune(long spared) {
    List<Long> versions = versions();
    pins().dropAbandonedLeases();
    Set<Long> kept = new HashSet<>(pins().versions());
    kept.addAll(
        versions.subList(Math.max(0, versions.size() - Retention.VERSIONS_KEPT), versions.size()));
    // Manifests first, so that none ever names a file that is gone.
    for (Path folder : List.of(manifests, root.resolve("segments"))) {
      for (String name : Folders.namesIn(folder)) {
        Matcher own = OWN_FILE.matcher(name);
        long version = own.matches() ? Long.parseLong(own.group(1)) : 0;
        if (version > spared && (own.group(2) != null || !kept.contains(version))) {
          delete(folder.resolve(name));
        }
      }
    }
  }

  private static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot delete " + file + ": " + e.getMessage(), e);
    }
  }

  private DatasetSnapshot read(long version) {
    return JsonFiles.read(manifestFile(version), DatasetSnapshot.class);
  }

  private static long count(List<DatasetRow> rows, Split split) {
    return rows.stream().filter(row -> row.getSplit() == split).count();
  }

  private Path manifestFile(long version) {
    return manifests.resolve(Text.format("%08d.json", version));
  }
}
