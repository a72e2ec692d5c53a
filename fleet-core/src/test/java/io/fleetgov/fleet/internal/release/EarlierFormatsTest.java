package io.fleetgov.fleet.internal.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.avro.DecisionFrame;
import io.fleetgov.avro.VehicleState;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.evaluation.DecisionRecords;
import io.fleetgov.schemas.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Records that were written with the schemas in earlier-schemas.jsonl. */
class EarlierFormatsTest {
  private static final PlantSpec SPEC = new AirPathPlant().spec();
  private static final Path FILES = Path.of("src/test/resources/earlier");

  @Test
  void anUnsignedReleaseAndItsModelStillServe() throws IOException {
    ModelCatalog catalog = new ModelCatalog(SPEC, Trust.ANYONE);
    catalog.accept("model/1", bytes("model.bin"));
    catalog.accept("release/1", bytes("release.bin"));

    assertThat(catalog.lineup().inService().version()).isEqualTo(1);
    assertThat(Releases.headline(catalog.standing()))
        .isEqualTo("model 1 goes straight into service");
    assertThat(catalog.standing().getRules()).isEqualTo(Releases.none().getRules());
    assertThat(Wire.MODEL.encode(ModelRecords.readFile(FILES.resolve("model.json"), SPEC)))
        .isEqualTo(Wire.MODEL.encode(catalog.record(1).orElseThrow()));
  }

  @Test
  void decisionsLabelsAndSnapshotsOpenWhole() throws IOException {
    DecisionFrame decisions = DecisionRecords.decode(bytes("decision.bin"), SPEC);
    assertThat(decisions.getVehicleId()).isEqualTo("car");
    assertThat(DecisionRecords.fleetVersion(decisions)).isEqualTo(1);
    assertThat(DecisionRecords.judged(decisions)).hasSize(1);
    assertThat(decisions.getLabelA().get(0)).isCloseTo(157.89, within(0.01));
    assertThat(Wire.LABEL.decode(bytes("label.bin")).getLabelA()).isEqualTo(decisions.getLabelA());
    assertThat(Wire.SNAPSHOT.decode(bytes("snapshot.bin")).getParentVersion()).isEqualTo(1);
  }

  @Test
  void recordsFromBeforeEstimatorsAndRbarOpenWhole() throws IOException {
    Model model = ModelRecords.toModel(Wire.MODEL.decode(bytes("model-2.bin")), SPEC);
    assertThat(model.network()).isPresent();
    assertThat(model.hasRbar()).isFalse();
    assertThat(model.margins()).isEmpty();
    assertThat(model.bisectionSteps()).isZero();

    DecisionFrame decisions = DecisionRecords.decode(bytes("decision-2.bin"), SPEC);
    assertThat(decisions.getBias()).isEmpty();
    assertThat(DecisionRecords.label(decisions, decisions.getShadows().get(0), 0))
        .isCloseTo(157.89, within(0.01));
    assertThat(Wire.LABEL.decode(bytes("label-2.bin")))
        .isEqualTo(Wire.LABEL.decode(bytes("label.bin")));

    VehicleState vehicle = Wire.VEHICLE_STATE.decode(bytes("vehicle-state.bin"));
    assertThat(List.of(vehicle.getSamplesDecided(), vehicle.getEstimator().getSamples()))
        .containsExactly(50L, 0L);
  }

  private static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(FILES.resolve(name));
  }
}
