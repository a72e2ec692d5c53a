package io.fleetgov.dataset.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.avro.DatasetRow;
import io.fleetgov.avro.DatasetSegment;
import io.fleetgov.avro.DatasetSnapshot;
import io.fleetgov.avro.Split;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.AtomicFile;
import io.fleetgov.core.internal.BadInputException;
import io.fleetgov.core.internal.Sha256;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.jspecify.annotations.Nullable;

/**
 * A dataset on disk: segments of rows, and a manifest for each version.
 *
 * <p>The manifest is written last and holds the offsets read, so it is the commit: after a crash, a
 * segment that no manifest names is simply written again from the same offsets.
 */
public final class DatasetFolder {
  private static final Pattern MANIFEST_NAME = Pattern.compile("\\d{8,18}\\.json");

  static {
    RecordFormats.trustGeneratedClasses();
  }

  /** How far the labels topic had been read when a version was cut. */
  public record Progress(String topicId, List<Long> nextOffsets, long labelsRead) {}

  private final Path root;

  public DatasetFolder(Path root) {
    this.root = root;
  }

  public Path root() {
    return root;
  }

  public Optional<DatasetSnapshot> latest() {
    Path manifests = root.resolve("snapshots");
    if (!Files.isDirectory(manifests)) {
      return Optional.empty();
    }
    try (Stream<Path> files = Files.list(manifests)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(MANIFEST_NAME.asMatchPredicate())
          .map(name -> Long.parseLong(name.replace(".json", "")))
          .max(Long::compare)
          .map(this::snapshot);
    } catch (IOException e) {
      throw BadInputException.cannot("read", manifests, e);
    }
  }

  /** Whether an announced version is the one in this folder. */
  public boolean holds(DatasetSnapshot announced) {
    return Files.exists(manifestFile(announced.getVersion()))
        && snapshot(announced.getVersion()).equals(announced);
  }

  private DatasetSnapshot snapshot(long version) {
    return JsonFiles.read(manifestFile(version), DatasetSnapshot.class);
  }

  /** Commits the next version: the parent's rows and these. */
  public DatasetSnapshot append(
      @Nullable DatasetSnapshot parent, List<DatasetRow> rows, PlantSpec plant, Progress progress) {
    long version = parent == null ? 1 : parent.getVersion() + 1;
    try {
      List<DatasetSegment> segments = rows.isEmpty() ? List.of() : List.of(write(version, rows));
      String hashes =
          (parent == null ? "" : parent.getHash())
              + segments.stream().map(DatasetSegment::getSha256).collect(Collectors.joining());
      DatasetSnapshot snapshot =
          DatasetSnapshot.newBuilder()
              .setVersion(version)
              .setCreated(Instant.now())
              .setPlantId(plant.id())
              .setPlantHash(plant.parameterHash())
              .setStateNames(plant.stateNames())
              .setParentVersion(version - 1)
              .setHash(Sha256.of(hashes.getBytes(UTF_8)))
              .setTrainRows(count(rows, Split.TRAIN) + (parent == null ? 0 : parent.getTrainRows()))
              .setValidationRows(
                  count(rows, Split.VALIDATION) + (parent == null ? 0 : parent.getValidationRows()))
              .setTestRows(count(rows, Split.TEST) + (parent == null ? 0 : parent.getTestRows()))
              .setLabelsRead(progress.labelsRead)
              .setLabelsTopicId(progress.topicId)
              .setNextOffsets(progress.nextOffsets)
              .setSegments(segments)
              .build();
      JsonFiles.write(manifestFile(version), snapshot);
      return snapshot;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write to " + root + ": " + e.getMessage(), e);
    }
  }

  /** Hands over every row of a version, oldest first, checking each file against its hash. */
  public void forEachRow(DatasetSnapshot snapshot, Consumer<DatasetRow> handler) {
    Deque<DatasetSegment> segments = new ArrayDeque<>();
    for (DatasetSnapshot link = snapshot; ; link = snapshot(link.getParentVersion())) {
      for (int i = link.getSegments().size() - 1; i >= 0; i--) {
        segments.addFirst(link.getSegments().get(i));
      }
      if (link.getParentVersion() == 0) {
        break;
      } else if (link.getParentVersion() >= link.getVersion()) {
        throw new BadInputException(manifestFile(link.getVersion()) + ": its parent is not older");
      }
    }
    segments.forEach(segment -> read(segment, handler));
  }

  public static long rows(DatasetSnapshot snapshot) {
    return snapshot.getTrainRows() + snapshot.getValidationRows() + snapshot.getTestRows();
  }

  private DatasetSegment write(long version, List<DatasetRow> rows) throws IOException {
    String name = Text.format("%08d.avro", version);
    AtomicFile.write(
        segmentFile(name),
        out -> {
          try (var writer = new DataFileWriter<>(new SpecificDatumWriter<>(DatasetRow.class))) {
            writer.setCodec(CodecFactory.deflateCodec(1)).create(DatasetRow.SCHEMA$, out);
            for (DatasetRow row : rows) {
              writer.append(row);
            }
          }
        });
    return new DatasetSegment(name, (long) rows.size(), Sha256.ofFile(segmentFile(name)));
  }

  private void read(DatasetSegment segment, Consumer<DatasetRow> handler) {
    Path file = segmentFile(segment.getFile());
    try (InputStream in = Files.newInputStream(file)) {
      if (!Sha256.ofFile(file).equals(segment.getSha256())) {
        throw new BadInputException(file + ": it has changed since it was written; restore it");
      }
      try (var rows = new DataFileStream<>(in, new SpecificDatumReader<>(DatasetRow.class))) {
        rows.forEach(handler);
      }
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  private static long count(List<DatasetRow> rows, Split split) {
    return rows.stream().filter(row -> row.getSplit() == split).count();
  }

  private Path manifestFile(long version) {
    return root.resolve("snapshots").resolve(Text.format("%08d.json", version));
  }

  private Path segmentFile(String name) {
    return root.resolve("segments").resolve(name);
  }
}
