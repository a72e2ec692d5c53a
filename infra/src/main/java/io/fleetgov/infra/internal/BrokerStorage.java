package io.fleetgov.infra.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** Prepares the folder of a KRaft node that is both broker and controller. */
public final class BrokerStorage {
  private BrokerStorage() {}

  public static void formatIfNew(String logs, int nodeId, Uuid clusterId) {
    // A second formatting fails on the new cluster id, whatever setIgnoreFormatted says.
    if (Files.exists(Path.of(logs, "meta.properties"))) {
      return;
    }
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(nodeId)
          .setClusterId(clusterId.toString())
          .addDirectory(logs)
          .setMetadataLogDirectory(logs)
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new KafkaException("cannot prepare " + logs + " for the broker: " + e.getMessage(), e);
    }
  }
}
