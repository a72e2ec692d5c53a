package io.fleetgov.app.ecu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fleetgov.avro.TelemetryFrame;
import io.fleetgov.core.AirPathPlant;
import io.fleetgov.core.Model;
import io.fleetgov.core.PlantSpec;
import io.fleetgov.fleet.internal.release.Ed25519;
import io.fleetgov.fleet.internal.release.KeyFiles;
import io.fleetgov.fleet.internal.release.Lineup;
import io.fleetgov.fleet.internal.release.ModelRecords;
import io.fleetgov.fleet.internal.release.NumberedModel;
import io.fleetgov.fleet.internal.release.ReleasePackage;
import io.fleetgov.fleet.internal.release.Signer;
import io.fleetgov.fleet.internal.release.Trust;
import io.fleetgov.schemas.Wire;
import io.fleetgov.schemas.internal.format.FrameLimits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.Signature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The C library's packages, storage and frames, on this machine. */
class EcuUpdateIT {
  private static final AirPathPlant PLANT = new AirPathPlant();
  private static final PlantSpec SPEC = PLANT.spec();
  private static final Model TRAINED =
      ModelRecords.readFileOrBaseline(Firmware.TRAINED_MODEL, SPEC).model();
  private static final Path GOLDEN = Path.of("src/test/resources/golden/ecu");
  private static final int HEADER_BYTES = 12;

  @TempDir static Path folder;
  private static KeyPair key;
  private static KeyPair spare;
  private static Firmware firmware;

  private Rig ecu;

  @BeforeAll
  static void export() throws IOException {
    key = KeyFiles.create(folder.resolve("fleet.key"));
    spare = KeyFiles.create(folder.resolve("spare.key"));
    firmware =
        Firmware.export(
            folder,
            "--public-key",
            folder.resolve("fleet.pub"),
            "--public-key",
            folder.resolve("spare.pub"),
            "--public-key",
            GOLDEN.resolve("fleet.pub"));
  }

  @BeforeEach
  void start() throws IOException {
    ecu = firmware.onHostWithSodium();
    ecu.boot("car");
  }

  @AfterEach
  void stop() {
    if (ecu != null) {
      ecu.close();
    }
  }

  @Test
  void aPackageOfTheFirstFormatOpensInJavaAndInC() throws Exception {
    byte[] bytes = Files.readAllBytes(GOLDEN.resolve("release-1.fgp"));
    Trust trust = Trust.in(List.of(KeyFiles.readPublic(GOLDEN.resolve("fleet.pub"))));
    Lineup lineup = ReleasePackage.open(bytes, SPEC, trust).lineup().orElseThrow();

    assertThat(List.of(lineup.release(), lineup.inService().version(), lineup.canary().version()))
        .containsExactly(5L, 1L, 2L);
    assertThat(lineup.canary().model().mbar()).isEqualTo(TRAINED.mbar());
    assertThat(ecu.offer(bytes))
        .isEqualTo(new Rig.Running("accepted", 5, lineup.serving("car").version()));
  }

  @Test
  void everyVehicleFindsTheCohortThatJavaGivesIt() {
    SplittableRandom random = new SplittableRandom(1);
    for (int length = 1; length <= 250; length++) {
      String id = "Lkw-\u00e4".repeat(60).substring(0, length * 5 / 6 + 1);
      double rank = Lineup.canaryRank(id);
      for (double share : new double[] {rank, Math.nextUp(rank), random.nextDouble()}) {
        Lineup lineup =
            new Lineup(
                1, new NumberedModel(1, TRAINED), new NumberedModel(2, TRAINED), share, List.of());
        ecu.wipeStorage();
        ecu.boot(id);

        assertThat(ecu.offer(ReleasePackage.seal(lineup, SPEC, new Signer(List.of(key)))).version())
            .as(id)
            .isEqualTo(lineup.serving(id).version());
      }
    }
  }

  @Test
  void aKeyIsRotatedWithNoNewFirmwareAndASpareStaysGood() {
    KeyPair next = Ed25519.newPair();
    assertThat(verdictOn(release(1))).isEqualTo("unsigned");
    assertThat(verdictOn(release(1, next))).isEqualTo("unknown_key");
    assertThat(verdictOn(release(1, key))).isEqualTo("accepted");
    assertThat(verdictOn(release(1, key))).isEqualTo("already_current");
    assertThat(verdictOn(release(2, next, key))).isEqualTo("accepted");
    // An operator leaves the new key out.
    assertThat(verdictOn(release(3, key))).isEqualTo("accepted");
    ecu.boot("car");
    assertThat(verdictOn(release(4, next))).isEqualTo("accepted");
    assertThat(verdictOn(release(5, key))).isEqualTo("unknown_key");
    assertThat(verdictOn(release(5, next))).isEqualTo("accepted");

    assertThat(ecu.boot("car").release()).isEqualTo(5);
    assertThat(verdictOn(release(6, key))).isEqualTo("unknown_key");
    assertThat(verdictOn(release(4, next))).isEqualTo("older");
    assertThat(verdictOn(release(6, spare))).isEqualTo("accepted");
    assertThat(verdictOn(release(7, next))).isEqualTo("unknown_key");
  }

  @Test
  void aLossOfPowerAtAnyByteLeavesTheOldReleaseOrTheNew() {
    List<byte[]> releases =
        LongStream.rangeClosed(1, 4).mapToObj(number -> release(number, key)).toList();
    int erased = 8_192;
    int whole = erased + releases.get(2).length + 352;
    for (int bytes = 0; bytes <= whole; bytes += bytes < 100 || bytes > erased ? 1 : 101) {
      ecu.wipeStorage();
      ecu.boot("car");
      ecu.offer(releases.get(0));
      ecu.offer(releases.get(1));
      ecu.losePowerAfter(bytes);
      boolean stored = bytes == whole;

      assertThat(ecu.offer(releases.get(2)))
          .isEqualTo(new Rig.Running(stored ? "accepted" : "accepted_unstored", 3, 3));
      assertThat(ecu.boot("car").release()).as("after %d bytes", bytes).isEqualTo(stored ? 3 : 2);
      ecu.losePowerAfter(bytes / 2);
      ecu.offer(releases.get(3));
      assertThat(ecu.boot("car").release()).as("and then %d", bytes / 2).isEqualTo(stored ? 3 : 2);
    }
  }

  @Test
  void aPackageThatCouldNotBeStoredIsStoredWhenItComesAgain() {
    ecu.losePowerAfter(0);
    assertThat(verdictOn(release(1, key))).isEqualTo("accepted_unstored");
    ecu.losePowerAfter(1_000_000);

    assertThat(verdictOn(release(1, key))).isEqualTo("accepted");
    assertThat(verdictOn(release(1, key))).isEqualTo("already_current");
    assertThat(ecu.boot("car").release()).isEqualTo(1);
  }

  @Test
  void firmwareWithOtherKeysKeepsOnlyAReleaseThatOneOfThoseHasSigned() throws IOException {
    ecu.offer(release(8, key));
    Path trusting = Files.createDirectory(folder.resolve("trusting"));
    Path other = Files.createDirectory(folder.resolve("other"));
    try (Rig same =
            Firmware.export(trusting, "--public-key", folder.resolve("fleet.pub"))
                .onHostWithSodium();
        Rig strange =
            Firmware.export(other, "--public-key", folder.resolve("spare.pub"))
                .onHostWithSodium()) {
      same.loadStorage(ecu.storage());
      strange.loadStorage(ecu.storage());

      assertThat(same.boot("car").release()).isEqualTo(8);
      assertThat(strange.boot("car").release()).isZero();
      assertThat(strange.offer(release(2, spare)).verdict()).isEqualTo("accepted");
      assertThat(strange.boot("car").release()).isEqualTo(2);
    }
  }

  @Test
  void aLaterWritersSectionIsSkippedUnlessItIsCritical() throws Exception {
    Trust trust = Trust.in(List.of(key.getPublic().getEncoded()));
    byte[] optional =
        resigned(
            1,
            body ->
                ByteBuffer.allocate(body.length + 9)
                    .put(body)
                    .put(new byte[] {99, 0, 3, 0, 0, 0, 1, 2, 3})
                    .array());
    byte[] critical =
        resigned(
            2,
            body ->
                ByteBuffer.allocate(body.length + 6)
                    .put(body)
                    .put(new byte[] {0, (byte) 0x80, 0, 0, 0, 0})
                    .array());

    assertThat(verdictOn(optional)).isEqualTo("accepted");
    assertThat(ReleasePackage.open(optional, SPEC, trust).release()).isEqualTo(1);
    assertThat(verdictOn(critical)).isEqualTo("later_format");
    assertThatThrownBy(() -> ReleasePackage.open(critical, SPEC, trust))
        .hasMessageContaining("later build");
  }

  @Test
  void anUnsoundModelIsRefusedAndOneThatDoesNotFitIsReplaced() throws Exception {
    ecu.offer(release(1, key));
    for (double number : new double[] {Double.NaN, Double.NEGATIVE_INFINITY, 1e39}) {
      byte[] unsound =
          resigned(
              2,
              body ->
                  ByteBuffer.wrap(body)
                      .order(ByteOrder.LITTLE_ENDIAN)
                      .putDouble(body.length - 8, number)
                      .array());
      assertThat(ecu.offer(unsound)).isEqualTo(new Rig.Running("unsound_model", 1, 1));
    }
    for (Model unfit :
        List.of(EcuExportTest.gaussianProcess(), EcuExportTest.withHiddenUnits(65))) {
      Signer signer = new Signer(List.of(key));
      ecu.wipeStorage();
      ecu.boot("car");
      NumberedModel canary = new NumberedModel(2, unfit);
      NumberedModel inService = new NumberedModel(1, TRAINED);

      assertThat(
              ecu.offer(
                  ReleasePackage.seal(
                      new Lineup(1, inService, canary, 0, List.of()), SPEC, signer)))
          .isEqualTo(new Rig.Running("accepted", 1, 1));
      assertThat(
              ecu.offer(
                  ReleasePackage.seal(
                      new Lineup(2, inService, canary, 1, List.of()), SPEC, signer)))
          .isEqualTo(new Rig.Running("accepted_without_model", -1, 1));
      assertThat(ecu.offer(ReleasePackage.seal(Lineup.of(3, canary), SPEC, signer)))
          .isEqualTo(new Rig.Running("accepted_without_model", -1, 0));
      assertThat(ecu.command(PLANT.equilibrium(150), 150, 250)).isBetween(157.0, 158.0);
    }
    assertThat(
            verdictOn(
                ReleasePackage.seal(
                    Lineup.of(4, new NumberedModel(3, EcuExportTest.withHiddenUnits(64))),
                    SPEC,
                    new Signer(List.of(key)))))
        .isEqualTo("accepted");
  }

  @Test
  void theParserSurvivesFuzzingUnderTheSanitizers() throws IOException {
    List<String> sanitizers =
        List.of(
            "-fsanitize=address,undefined,float-cast-overflow",
            "-fno-sanitize-recover=all",
            "-g",
            "-no-pie");
    Tools.requireBuild(folder, "sanitizers", "cc", sanitizers);
    NumberedModel largest =
        new NumberedModel(
            2, Drives.largestModel(SPEC, new SplittableRandom(1)).withMargins(0.1, 10, 10));
    List<Path> seeds = new ArrayList<>();
    for (Lineup lineup :
        List.of(
            Lineup.of(1, NumberedModel.baseline(SPEC)),
            Lineup.of(2, new NumberedModel(1, TRAINED.withRbar(1, 2, 3))),
            new Lineup(3, new NumberedModel(1, TRAINED), largest, 0.5, List.of()),
            new Lineup(
                4,
                largest,
                new NumberedModel(3, EcuExportTest.withHiddenUnits(90)),
                0.5,
                List.of()))) {
      seeds.add(
          Files.write(
              folder.resolve("seed" + seeds.size()),
              ReleasePackage.seal(lineup, SPEC, new Signer(List.of(key, spare)))));
    }
    Tools.run(
        folder,
        "cc",
        Firmware.FLAGS,
        sanitizers,
        firmware.sources(),
        Firmware.testFiles("fuzz.c", "flash.c"),
        "-lm",
        "-o",
        "fuzz");
    // Nothing is allocated for long, and the leak check cannot run in every container.
    String counts =
        Tools.run(
            folder,
            "env",
            "ASAN_OPTIONS=detect_leaks=0",
            "./fuzz",
            1,
            Tools.LONG ? 5_000_000 : 50_000,
            seeds);
    System.out.println("ECU fuzzing: " + counts.replace('\n', ' '));

    for (String verdict :
        List.of(
            "accepted",
            "unreadable",
            "later_format",
            "wrong_plant",
            "unsound_model",
            "accepted_without_model")) {
      assertThat(counts).containsPattern("(?m)^" + verdict + " [1-9]\\d+$");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {180, 3_900, 100_000})
  void framesAreTheBytesThatJavaWouldWrite(int capacity) {
    List<Double> states = new ArrayList<>();
    List<Double> applied = new ArrayList<>();
    double[] state = PLANT.equilibrium(200);
    for (int step = 0; step < 6_100; step++) {
      state[0] = step % 1_000 == 7 ? Double.NaN : 200_000 + step;
      states.add(state[0]);
      applied.add(ecu.command(state, 200, 200 + step % 3));
      if (step == 1_234) {
        ecu.offer(release(300, key));
      }
    }
    List<byte[]> packed = ecu.frames(capacity);
    List<TelemetryFrame> frames = packed.stream().map(Wire.TELEMETRY::decode).toList();

    assertThat(packed)
        .allMatch(bytes -> bytes.length <= capacity)
        .containsExactlyElementsOf(frames.stream().map(Wire.TELEMETRY::encode).toList());
    assertThat(frames.stream().flatMap(frame -> frame.getState().get(0).stream()))
        .isEqualTo(states);
    assertThat(frames.stream().flatMap(frame -> frame.getAppliedA().stream())).isEqualTo(applied);
    long first = 0;
    for (TelemetryFrame frame : frames) {
      int size = frame.getTimeS().size();
      assertThat(size).isBetween(1, FrameLimits.MAX_SAMPLES);
      assertThat(frame.getTripId())
          .isEqualTo("drive-" + first / 6_000)
          .isEqualTo("drive-" + (first + size - 1) / 6_000);
      assertThat(frame.getTripStart().toEpochMilli())
          .isEqualTo(1_700_000_000_000L + first / 6_000 * 60_000);
      assertThat(frame.getFirstSequence()).isEqualTo(first % 6_000);
      assertThat(frame.getTimeS().get(0)).isEqualTo(first * SPEC.stepS());
      assertThat(frame.getRelease())
          .isEqualTo(first > 1_234 ? 300 : 0)
          .isEqualTo(first + size > 1_235 ? 300 : 0);
      assertThat(SPEC.isNamedBy(frame.getPlantId(), frame.getPlantHash())).isTrue();
      first += size;
    }
    assertThat(ecu.frames(120)).isEmpty();
  }

  private String verdictOn(byte[] bytes) {
    return ecu.offer(bytes).verdict();
  }

  /** With a model whose version is the release's number. */
  private static byte[] release(long number, KeyPair... keys) {
    return ReleasePackage.seal(
        Lineup.of(number, new NumberedModel(number, TRAINED)), SPEC, new Signer(List.of(keys)));
  }

  /** A release with another body, and a true signature. */
  private static byte[] resigned(long number, UnaryOperator<byte[]> change)
      throws GeneralSecurityException {
    byte[] sealed = release(number, key);
    byte[] body = change.apply(Arrays.copyOfRange(sealed, HEADER_BYTES, sealed.length - 64));
    ByteBuffer bytes =
        ByteBuffer.allocate(HEADER_BYTES + body.length + 64)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(sealed, 0, 8)
            .putInt(body.length)
            .put(body);
    Signature signature = Signature.getInstance("Ed25519");
    signature.initSign(key.getPrivate());
    signature.update(bytes.array(), 0, bytes.position());
    return bytes.put(signature.sign()).array();
  }
}
