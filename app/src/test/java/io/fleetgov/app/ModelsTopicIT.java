package io.fleetgov.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.kafka.internal.AdminCalls;
import io.fleetgov.kafka.internal.release.ModelPublisher;
import io.fleetgov.schemas.Topics;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.JsonFiles;
import io.fleetgov.stream.internal.StreamGovernor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;

/** The limits of the models topic, and what its readers do when it is made anew. */
class ModelsTopicIT extends OnBroker {
  @Test
  void runningServicesLeaveAReleaseThatHasVanished() throws Exception {
    deploy(factoryModel());
    deploy(quietModel().setStepOffsetA(5).setMbar(List.of(0.0, 20.0, 0.0)));
    StreamGovernor governor = governor("state", 1);
    ModelPublisher publisher = publisher();
    assertThat(publisher.read().lineup().release()).isEqualTo(2);
    send(Frames.atRest("car", "before", 1, 200));
    until(() -> read(Topics.DECISIONS, Wire.DECISION::decode).size() == 1);

    try (Admin admin = cluster.newAdmin()) {
      AdminCalls.await(admin.deleteTopics(List.of(Topics.MODELS)).all());
      until(() -> !AdminCalls.await(admin.listTopics().names()).contains(Topics.MODELS));
    }
    run("topics").json();
    for (int number = 1; number <= 2; number++) {
      assertThat(
              publisher
                  .publish(draft -> draft.deploy(quietModel(), "anew"))
                  .orElseThrow()
                  .getNumber())
          .isEqualTo(number);
    }

    // Release and model have the numbers that they had, and only the quiet network's answer
    // differs.
    until(
        () ->
            governor.release() == 2
                && governor.models().lineup().inService().model().mbar()[1] == 30);
    send(Frames.atRest("car", "after", 1, 200));
    until(() -> read(Topics.DECISIONS, Wire.DECISION::decode).size() == 2);
    List<Double> nominalsA =
        read(Topics.DECISIONS, Wire.DECISION::decode).stream()
            .map(frame -> frame.getNominalA().get(0))
            .toList();
    assertThat(nominalsA.get(0)).isCloseTo(155, within(1e-6));
    assertThat(nominalsA.get(1)).isCloseTo(150, within(1e-6));
  }

  @Test
  void aModelThatIsTooLargeIsRefusedWhenItIsSubmitted() throws IOException {
    assertRefused(submit(25_000), "larger than Kafka takes in one record");
    assertRefused(submit(80_000), "vehicles read at most 4");
    assertThat(modelsTopic()).isEmpty();
  }

  private Run submit(int points) throws IOException {
    Path file = folder.resolve("large.json");
    JsonFiles.write(
        file,
        factoryModel()
            .setLayers(List.of())
            .setGpGamma(1)
            .setGpPoints(Collections.nCopies(points, Collections.nCopies(6, 0.5)))
            .setGpWeights(Collections.nCopies(points, 0.5))
            .build());
    return signed("models", "submit", file);
  }
}
