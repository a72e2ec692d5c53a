package io.fleetgov.fleet.internal.release;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import io.fleetgov.core.internal.Text;
import io.fleetgov.schemas.UnreadableRecordException;
import io.fleetgov.schemas.internal.BadInputException;
import io.fleetgov.schemas.internal.format.RecordFormats;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** What can be read from release records alone. */
public final class Releases {
  public static final int MAX_CANDIDATES = 3;

  static {
    // A builder decodes the defaults that it fills in.
    RecordFormats.trustGeneratedClasses();
  }

  private Releases() {}

  /** Release 0, which stands before any other: no model, no candidates and the default rules. */
  public static Release none() {
    return Release.newBuilder()
        .setNumber(0)
        .setCreated(Instant.EPOCH)
        .setModelVersion(0)
        .setModelSha256("")
        .setReason("")
        .build();
  }

  public static Optional<Candidate> canary(Release release) {
    return release.getCandidates().stream()
        .filter(each -> each.getStage() == Stage.CANARY)
        .findFirst();
  }

  public static Optional<Candidate> candidate(Release release, long version) {
    return release.getCandidates().stream()
        .filter(each -> each.getVersion() == version)
        .findFirst();
  }

  /** Throws {@link BadInputException} if the model is none. */
  public static Candidate requireCandidate(Release release, long version) {
    return candidate(release, version)
        .orElseThrow(
            () ->
                new BadInputException(
                    "model " + version + " is not a candidate; see 'models list'"));
  }

  /** The model that the release's event is about. */
  public static long subject(Release release) {
    return release.getSubjectVersion() < 0
        ? release.getModelVersion()
        : release.getSubjectVersion();
  }

  /** What a release changes, in a few words. */
  public static String headline(Release release) {
    String subject = Text.model(subject(release));
    String inService = Text.model(release.getModelVersion());
    return switch (release.getEvent()) {
      case DEPLOYED -> subject + " goes straight into service";
      case SHADOWED -> subject + " enters the shadow";
      case CANARY_STARTED ->
          subject
              + " is the canary, for "
              + BigDecimal.valueOf(release.getRules().getCanaryShare())
                  .movePointRight(2)
                  .stripTrailingZeros()
                  .toPlainString()
              + " % of vehicles";
      case PROMOTED -> subject + " goes to the whole fleet";
      case WITHDRAWN -> subject + " leaves the shadow";
      case ROLLED_BACK -> subject + " is rolled back to " + inService;
      case RENEWED, UNKNOWN -> inService + " stays in service";
    };
  }

  public static boolean needsApproval(Release release) {
    return release.getRules().getManual() || release.getHeld();
  }

  /** The model that a vehicle runs under a release. */
  public static long versionFor(Release release, String vehicleId) {
    return canary(release).isEmpty()
        ? release.getModelVersion()
        : versionFor(release, Lineup.canaryRank(vehicleId));
  }

  /** The same, from the vehicle's {@link Lineup#canaryRank}. */
  public static long versionFor(Release release, double canaryRank) {
    return canary(release)
        .filter(canary -> canaryRank < release.getRules().getCanaryShare())
        .map(Candidate::getVersion)
        .orElse(release.getModelVersion());
  }

  /** The hash of each model that a release names, by version. */
  public static Map<Long, String> modelHashes(Release release) {
    Map<Long, String> hashes = new LinkedHashMap<>();
    if (release.getModelVersion() != 0) {
      hashes.put(release.getModelVersion(), release.getModelSha256());
    }
    release.getCandidates().forEach(each -> hashes.put(each.getVersion(), each.getModelSha256()));
    return hashes;
  }

  /** The model that a rollback goes to; 0 for none. Empty if no model is in service. */
  public static OptionalLong predecessor(List<Release> history) {
    List<Long> line = line(history);
    return line.size() < 2 ? OptionalLong.empty() : OptionalLong.of(line.get(line.size() - 2));
  }

  /**
   * From 0 to the model in service, each model that gave way to the next. Those that were rolled
   * back are left out, so that a second rollback goes further back and does not undo the first.
   */
  static List<Long> line(List<Release> history) {
    List<Long> line = new ArrayList<>(List.of(0L));
    history.stream()
        .limit(1)
        .flatMap(first -> first.getPredecessors().stream())
        .forEach(earlier -> line.add(earlier.getVersion()));
    for (Release release : history) {
      int place = line.indexOf(release.getModelVersion());
      if (place < 0) {
        line.add(release.getModelVersion());
      } else {
        line.subList(place + 1, line.size()).clear();
      }
    }
    return line;
  }

  static void requireWellFormed(Release release) {
    List<Candidate> candidates = release.getCandidates();
    Set<Long> versions = new HashSet<>(List.of(release.getModelVersion()));
    double share = release.getRules().getCanaryShare();
    if (candidates.size() > MAX_CANDIDATES
        || candidates.stream().filter(each -> each.getStage() == Stage.CANARY).count() > 1
        || !candidates.stream()
            .allMatch(each -> each.getVersion() > 0 && versions.add(each.getVersion()))
        || !(share >= 0 && share <= 1)) {
      throw new UnreadableRecordException(
          "a release takes up to three distinct candidates, one canary and a share from 0 to 1");
    }
  }
}
