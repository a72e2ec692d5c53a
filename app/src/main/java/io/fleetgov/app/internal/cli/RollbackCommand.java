package io.fleetgov.app.internal.cli;

import io.fleetgov.avro.Release;
import io.fleetgov.fleet.internal.release.ReleaseDraft;
import io.fleetgov.fleet.internal.release.Releases;
import io.fleetgov.schemas.internal.BadInputException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "rollback",
    description = "Take back the canary, or if there is none, the model in service.",
    footer = "fleetgov models rollback --signing-key fleet.key")
final class RollbackCommand implements Runnable {
  @Option(
      names = "--to",
      paramLabel = "VERSION",
      description = "Put the whole fleet on this earlier model; 0 is no network.")
  @Nullable Long to;

  @Option(
      names = "--candidate",
      paramLabel = "VERSION",
      description = "Withdraw this candidate, and nothing else.")
  @Nullable Long candidate;

  @Option(
      names = "--force",
      description = "With --to 0: start anew on a topic that has only releases of other keys.")
  boolean force;

  @Mixin ReleaseOptions release;

  @Override
  public void run() {
    if (to != null && candidate != null) {
      throw new BadInputException("a release makes one change; give --to or --candidate");
    }
    SigningOptions.Keys keys = release.signing.read();
    String reason = release.reason("by an operator");
    AtomicReference<@Nullable Release> meant = new AtomicReference<>();
    release.publish(
        release.kafka.reach(),
        keys,
        draft -> {
          // If the trainer has just taken the canary back, the fleet's model must not go in its
          // place.
          meant.compareAndSet(null, draft.standing());
          change(draft, Objects.requireNonNull(meant.get()), reason);
        });
  }

  private void change(ReleaseDraft draft, Release meant, String reason) {
    if (!force) {
      draft.requireKnownHistory();
    }
    // Or the trainer would have a like model back in service within minutes.
    draft.held(candidate == null || draft.standing().getHeld());
    if (to != null) {
      draft.rollBackTo(to, reason);
    } else if (candidate != null) {
      draft.withdraw(candidate, reason);
    } else if (meant.getNumber() != draft.standing().getNumber()) {
      throw new BadInputException("another release was made meanwhile; see 'models list'");
    } else if (Releases.canary(meant).isPresent()) {
      draft.withdraw(Releases.canary(meant).get().getVersion(), reason);
    } else {

      draft.rollBackTo(
          Releases.predecessor(draft.catalog().releases())
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "no model is in service, so there is nothing to take back")),
          reason);
    }
  }
}
