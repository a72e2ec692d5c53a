package io.fleetgov.fleet.internal.summary;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;

/** A summary as the summaries topic has it. fleet-core/README.md describes the bytes. */
public record StoredSummary(int partition, Level level, Coverage coverage, FleetSummary fleet) {
  private static final int FORMAT_VERSION = 1;

  /**
   * {@code topicId} is that of the decisions topic, whose offsets start again if it is made anew.
   */
  public byte[] encode(String topicId, PlantSpec plant) {
    Packer out =
        new Packer()
            .whole(FORMAT_VERSION)
            .text(topicId)
            .text(plant.id())
            .text(plant.parameterHash());
    out.whole(partition)
        .whole(level.number())
        .whole(coverage.clearFrom())
        .whole(coverage.first())
        .whole(coverage.end());
    fleet.write(out);
    return out.toBytes();
  }

  /**
   * Decodes a value.
   *
   * @throws UnreadableRecordException also for a later format, another topic or another plant
   */
  public static StoredSummary decode(byte[] value, String topicId, PlantSpec plant) {
    Unpacker in = new Unpacker(value);
    long version = in.whole();
    if (version != FORMAT_VERSION) {
      throw new UnreadableRecordException(
          "the summary has format version "
              + version
              + ", and this fleetgov reads "
              + FORMAT_VERSION);
    } else if (!in.text().equals(topicId) || !plant.isNamedBy(in.text(), in.text())) {
      throw new UnreadableRecordException("the summary is of another topic or plant");
    }
    StoredSummary stored =
        new StoredSummary(
            in.index(Integer.MAX_VALUE),
            Level.ALL.get(in.index(Level.ALL.size())),
            new Coverage(in.whole(), in.whole(), in.whole()),
            FleetSummary.read(in, plant));
    in.requireEnd();
    return stored;
  }
}
