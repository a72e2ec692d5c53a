package io.fleetgov.app.internal.cli;

import io.fleetgov.app.internal.demo.DataFolder;
import io.fleetgov.app.internal.report.Figures;
import io.fleetgov.app.internal.report.ModelOverview;
import io.fleetgov.app.internal.report.Outcome;
import io.fleetgov.app.internal.report.TextReport;
import io.fleetgov.avro.ModelRecord;
import io.fleetgov.avro.Stage;
import io.fleetgov.fleet.internal.release.Ed25519;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.schemas.Topics;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "models",
    description = "See, promote, take back and export models, and make keys.",
    footer = "fleetgov models list",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      ModelsCommand.ListModels.class,
      ModelsCommand.Show.class,
      PromoteCommand.class,
      RollbackCommand.class,
      ModelsCommand.Submit.class,
      ExportCommand.class,
      ModelsCommand.Keygen.class
    })
final class ModelsCommand {
  @Command(
      name = "list",
      description = "Show the models, who runs them, and which one waits for what.",
      footer = "fleetgov models list --public-key fleet.pub")
  static final class ListModels implements Runnable {
    @Mixin PlantOptions chosen;
    @Mixin KafkaOptions kafka;
    @Mixin TrustOptions trust;
    @Mixin VerdictOptions output;

    @Override
    public void run() {
      Trust trusted = trust.optional();
      Outcome list = ModelOverview.listWithVerdict(kafka.reach(), chosen.plant(), trusted);
      output.print(list, TextReport.newestModels(list.figures()));
    }
  }

  @Command(
      name = "show",
      description = "Show one model's training, scores, history and vehicles.",
      footer = "fleetgov models show 2")
  static final class Show implements Runnable {
    @Parameters(
        paramLabel = "VERSION",
        arity = "0..1",
        description = "The model (default: the one in service).")
    @Nullable Long version;

    @Mixin PlantOptions chosen;
    @Mixin KafkaOptions kafka;
    @Mixin TrustOptions trust;
    @Mixin OutputOptions output;

    @Override
    public void run() {
      Trust trusted = trust.optional();
      output.print(
          output.listing(ModelOverview.read(kafka.reach(), chosen.plant(), trusted).show(version)));
    }
  }

  @Command(
      name = "submit",
      description = "Put a model file in the shadow, past the offline gate.",
      footer = "fleetgov models submit model.json --signing-key fleet.key")
  static final class Submit implements Runnable {
    @Parameters(paramLabel = "FILE", description = "The model file. It gets a new version.")
    Path file;

    @Mixin ReleaseOptions release;
    @Mixin TopicOptions topics;

    @Override
    public void run() {
      SigningOptions.Keys keys = release.signing.read();
      ModelRecord model = ModelRecords.readFile(file, release.chosen.spec());
      String reason = release.reason("submitted by an operator");
      release.publish(
          topics.connect(release.kafka, Topics.MODELS),
          keys,
          draft -> {
            draft.requireKnownHistory();
            draft.enter(ModelRecord.newBuilder(model), Stage.SHADOW, reason);
          });
    }
  }

  @Command(
      name = "keygen",
      description = "Make an Ed25519 key pair to sign releases with.",
      footer = "fleetgov models keygen --out fleet.key")
  static final class Keygen implements Runnable {
    @Option(
        names = "--out",
        paramLabel = "FILE",
        description = "The private key. The public one goes beside it, as .pub.")
    Path out = new DataFolder(Path.of(DataFolder.DEFAULT)).signingKey();

    @Mixin OutputOptions output;

    @Override
    public void run() {
      String id = Ed25519.keyId(KeyFiles.create(out).getPublic().getEncoded());
      output.print(
          new Figures()
              .with("key_id", id)
              .with("signing_key", out.toString())
              .with("public_key", KeyFiles.publicFileOf(out).toString()));
    }
  }
}
