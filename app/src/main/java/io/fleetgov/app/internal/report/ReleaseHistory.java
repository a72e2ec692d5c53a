package io.fleetgov.app.internal.report;

import io.fleetgov.avro.Candidate;
import io.fleetgov.avro.Release;
import io.fleetgov.avro.Stage;
import io.fleetgov.fleet.internal.release.ModelCatalog;
import io.fleetgov.fleet.internal.release.Releases;
import java.util.List;
import java.util.Locale;

/** Words what the models topic holds. */
public final class ReleaseHistory {
  private ReleaseHistory() {}

  /** What a release made live, when, and why. */
  public static Figures describe(Release release, ModelCatalog catalog) {
    List<String> signers = catalog.signers(release.getNumber());
    Figures row =
        new Figures()
            .with("release", release.getNumber())
            .with("time", release.getCreated())
            .with("event", release.getEvent().name().toLowerCase(Locale.ROOT))
            .with("subject", Releases.subject(release))
            .with("change", Releases.headline(release))
            .with("version", release.getModelVersion());
    Releases.canary(release)
        .ifPresentOrElse(
            canary -> row.with("canary", canary.getVersion()), () -> row.withNothing("canary"));
    return row.withValues(
            "shadowed",
            release.getCandidates().stream()
                .filter(each -> each.getStage() == Stage.SHADOW)
                .map(Candidate::getVersion)
                .toList())
        .with("held", release.getHeld())
        .withLines("signed_by", signers)
        .with("reason", release.getReason());
  }

  static List<Figures> refusals(ModelCatalog catalog) {
    return catalog.refusals().entrySet().stream()
        .map(
            count ->
                new Figures()
                    .with("reason", count.getKey().name().toLowerCase(Locale.ROOT))
                    .with("records", count.getValue()))
        .toList();
  }
}
