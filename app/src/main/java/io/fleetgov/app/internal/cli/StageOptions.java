package io.fleetgov.app.internal.cli;

import io.fleetgov.avro.StageRules;
import io.fleetgov.fleet.internal.release.Releases;
import picocli.CommandLine.Option;

/** The flags that say what a candidate needs to pass its stages. */
@FlagGroup("Release stages")
final class StageOptions {
  private static final StageRules DEFAULT = Releases.none().getRules();

  /** Who promotes. The names are the flag's values. */
  enum Approval {
    auto,
    manual
  }

  @Option(
      names = "--approve",
      paramLabel = "auto|manual",
      description = "With manual, each promotion waits for 'models promote'.")
  Approval approval = Approval.auto;

  @Option(
      names = "--shadow-samples",
      paramLabel = "N",
      description = "Active, labelled samples that a candidate needs in the shadow.")
  int shadowSamples = Math.toIntExact(DEFAULT.getShadowSamples());

  @Option(
      names = "--canary-samples",
      paramLabel = "N",
      description = "The same as the canary, from the vehicles that run it.")
  int canarySamples = Math.toIntExact(DEFAULT.getCanarySamples());

  @Option(
      names = "--stage-time",
      paramLabel = "SECONDS",
      description = "The least time in each of the two stages.")
  double stageS = DEFAULT.getStageS();

  @Option(
      names = "--canary-share",
      paramLabel = "SHARE",
      description = "The share of vehicles that a canary serves.")
  double canaryShare = DEFAULT.getCanaryShare();

  StageRules rules() {
    return StageRules.newBuilder()
        .setShadowSamples(Limits.within("--shadow-samples", shadowSamples, 100, Integer.MAX_VALUE))
        .setCanarySamples(Limits.within("--canary-samples", canarySamples, 100, Integer.MAX_VALUE))
        .setStageS(Limits.within("--stage-time", stageS, 0, 1e8))
        .setCanaryShare(Limits.within("--canary-share", canaryShare, 1e-4, 1))
        .setManual(approval == Approval.manual)
        .build();
  }
}
