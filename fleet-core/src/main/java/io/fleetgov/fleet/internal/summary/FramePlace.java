package io.fleetgov.fleet.internal.summary;

import io.fleetgov.schemas.internal.format.Packer;
import io.fleetgov.schemas.internal.format.Unpacker;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a decision frame stands in its topic, and whether {@link Summary.Part#isUnsafe} holds for
 * it.
 */
public record FramePlace(int partition, long offset, int samples, boolean unsafe) {
  void write(Packer out, long offsetBefore) {
    out.whole(partition).whole(offset - offsetBefore).whole(2L * samples + (unsafe ? 1 : 0));
  }

  static FramePlace read(Unpacker in, long offsetBefore) {
    int partition = in.index(Integer.MAX_VALUE);
    long offset = offsetBefore + in.whole();
    int packed = in.index(Integer.MAX_VALUE);
    in.require(offset >= 0);
    return new FramePlace(partition, offset, packed / 2, packed % 2 == 1);
  }

  static void writeAll(List<FramePlace> places, Packer out) {
    out.whole(places.size());
    long offsetBefore = 0;
    for (FramePlace place : places) {
      place.write(out, offsetBefore);
      offsetBefore = place.offset;
    }
  }

  static List<FramePlace> readAll(Unpacker in) {
    List<FramePlace> places = new ArrayList<>(1);
    for (int left = in.count(); left > 0; left--) {
      places.add(read(in, places.isEmpty() ? 0 : places.get(places.size() - 1).offset));
    }
    return places;
  }
}
