package io.fleetgov.producers.internal.mqtt;

import io.fleetgov.core.PlantSpec;
import io.fleetgov.core.internal.Text;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelSource;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.Refusal;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.schemas.internal.format.FrameWriter;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The newest sound release among the packages that a simulated fleet's vehicles have heard. */
final class PackageFeed implements ModelSource {
  private static final Logger LOG = LoggerFactory.getLogger(PackageFeed.class);

  private final PlantSpec plant;
  private final Trust trust;
  private final AtomicLong refused = new AtomicLong();
  private byte[] last = {};
  private long newest;
  private volatile Lineup lineup;

  PackageFeed(PlantSpec plant, Trust trust) {
    this.plant = plant;
    this.trust = trust;
    lineup = Lineup.baseline(plant);
  }

  /** Every vehicle hears the same bytes, and they are checked once. */
  synchronized void offer(byte[] sealed) {
    if (Arrays.equals(sealed, last) || sealed.length == 0) {
      return;
    }
    last = sealed;
    try {
      ReleasePackage opened = ReleasePackage.open(sealed, plant, trust);
      if (opened.release() <= newest) {
        return;
      }
      newest = opened.release();
      if (opened.lineup().isPresent()) {
        lineup = opened.lineup().get();
        LOG.info(
            "release {}: {} is in service",
            opened.release(),
            Text.model(lineup.inService().version()));
      } else {
        // As in C: it must not stay on a model that this release may have taken back.
        lineup = Lineup.of(FrameWriter.UNKNOWN_RELEASE, NumberedModel.baseline(plant));
        LOG.warn(
            "release {} has a model that no package holds, so the fleet runs no network",
            opened.release());
      }
    } catch (Refusal.Raised e) {
      refused.incrementAndGet();
      LOG.warn("refused a package on {}: {}", MqttTopics.RELEASE, e.refusal().detail());
    }
  }

  @Override
  public Lineup lineup() {
    return lineup;
  }

  @Override
  public long refusedRecords() {
    return refused.get();
  }
}
