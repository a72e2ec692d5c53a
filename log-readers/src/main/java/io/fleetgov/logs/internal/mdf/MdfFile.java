package io.fleetgov.logs.internal.mdf;

import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;

/** What an MDF 4 file holds. Opening it reads the descriptions of its channels, and no data. */
public final class MdfFile {
  private static final String CONVERT =
      "convert it with asammdf, as in MDF('a.mdf').convert('4.10').save('b.mf4')";
  static final String BY_COLUMNS = "it is stored by columns, as MDF 4.2 allows; " + CONVERT;

  private static final int HEAD_BYTES = 64;

  private final List<ChannelGroup> groups = new ArrayList<>();
  private final List<Channel> channels = new ArrayList<>();
  private final boolean finalised;

  /** {@code name} is for messages. What cannot be read gives a {@link BadInputException}. */
  public MdfFile(String name, FileChannel file, long fileBytes) {
    Blocks blocks = new Blocks(name, file, fileBytes);
    ByteBuffer head = blocks.bytes(0, HEAD_BYTES);
    int version = head.getChar(28);
    if (version / 100 != 4) {
      throw blocks.refusal(
          "it is in version " + version / 100 + " of MDF, and 4 is read; " + CONVERT);
    }
    finalised = head.get(0) == 'M';
    int unfinished = finalised ? 0 : head.getChar(60) | 1;
    blocks.forEachInChain(
        blocks.at(HEAD_BYTES, "HD").link(0),
        "DG",
        data -> {
          int idBytes = blocks.data(data, 1).get();
          if (idBytes < 0 || idBytes > Long.BYTES) {
            throw blocks.damaged("its records have ids of an impossible length");
          }
          ChannelGroup.Storage storage =
              new ChannelGroup.Storage(data.link(2), idBytes, unfinished, new HashMap<>());
          blocks.forEachInChain(
              data.link(1), "CG", group -> groups.add(new ChannelGroup(blocks, group, storage)));
        });
    groups.removeIf(ChannelGroup::isEmpty);
    listChannels();
    if (channels.isEmpty() && !holdsBusFrames()) {
      throw blocks.refusal(
          groups.stream()
                  .flatMap(group -> group.fields.stream())
                  .anyMatch(field -> field.isMaster() && !field.isTime())
              ? "its channels run over a distance, an angle or a count; save them over time"
              : "it has no numeric channel with samples over time");
    }
  }

  /** The numeric ones that have samples over time, in the file's order. */
  public List<Channel> channels() {
    return List.copyOf(channels);
  }

  /** Whether it has a bus's frames as they were sent, which mean nothing without their database. */
  public boolean holdsBusFrames() {
    return groups.stream().anyMatch(ChannelGroup::holdsBusFrames);
  }

  /** False if the logger did not close it. */
  public boolean isFinalised() {
    return finalised;
  }

  private void listChannels() {
    for (ChannelGroup group : groups) {
      if (group.time().isPresent() && !group.holdsBusFrames()) {
        group.fields.stream()
            .filter(field -> field.isNumber() && !field.isMaster())
            .forEach(field -> channels.add(new Channel(group, field)));
      }
    }
  }
}
