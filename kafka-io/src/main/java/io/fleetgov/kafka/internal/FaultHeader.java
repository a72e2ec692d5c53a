package io.fleetgov.kafka.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fleetgov.fleet.internal.evaluation.FrameFaults;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Carries the faults that a governor noted beside a decision or a dead letter. */
public final class FaultHeader {
  private static final String NAME = "fleetgov.faults.v1";

  private FaultHeader() {}

  /** No header for nothing to note. */
  public static Headers of(FrameFaults noted) {
    Headers headers = new RecordHeaders();
    String note = noted.toNote();
    if (!note.isEmpty()) {
      headers.add(NAME, note.getBytes(UTF_8));
    }
    return headers;
  }

  public static FrameFaults read(Headers headers) {
    Header header = headers.lastHeader(NAME);
    return header == null || header.value() == null
        ? new FrameFaults()
        : FrameFaults.ofNote(new String(header.value(), UTF_8));
  }
}
