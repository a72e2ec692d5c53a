package io.fleetgov.app;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchCondition;
import io.fleetgov.core.internal.Exported;
import io.fleetgov.core.internal.airpath.AirPathSpec;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Which module may use what, as CONTRIBUTING.md lists it. */
class ModuleRulesTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.fleetgov");

  /** A module may also use the modules below it, and the libraries that those pass on. */
  record Rule(String folder, String packages, String below, String passedOn, String libraries) {}

  static final List<Rule> RULES =
      List.of(
          new Rule(
              "governor-core",
              "core",
              "",
              "java org.jspecify",
              "org.apache.commons.math3 com.sun.management"),
          new Rule("vector-kernel", "vector", "governor-core", "", "jdk.incubator.vector"),
          new Rule(
              "schemas",
              "schemas avro",
              "governor-core",
              "org.apache.avro org.slf4j",
              "com.fasterxml.jackson"),
          new Rule("fleet-core", "fleet", "schemas", "", ""),
          new Rule(
              "log-readers",
              "logs",
              "schemas",
              "",
              "org.apache.commons.csv org.apache.commons.compress ch.randelshofer org.dhatim org.mozilla.universalchardet org.apache.commons.io us.hebi.matlab org.apache.parquet io.airlift.compress"),
          new Rule(
              "kafka-io",
              "kafka",
              "fleet-core",
              "org.apache.kafka.clients org.apache.kafka.common",
              ""),
          new Rule(
              "producers", "producers onboard", "kafka-io", "", "com.hivemq.client javax.net.ssl"),
          new Rule(
              "stream-governor",
              "stream",
              "kafka-io",
              "",
              "org.apache.kafka.streams org.rocksdb com.fasterxml.jackson"),
          new Rule(
              "dataset-builder",
              "dataset",
              "kafka-io",
              "",
              "blue.strategic.parquet org.apache.parquet"),
          new Rule(
              "trainer",
              "trainer",
              "dataset-builder",
              "",
              "weka no.uib.cipr org.apache.commons.math3 com.google.protobuf"),
          new Rule("infra", "infra", "kafka-io", "", "kafka org.apache.kafka"),
          new Rule(
              "lab",
              "lab",
              "infra producers stream-governor trainer",
              "",
              "org.apache.commons.math3 org.openjdk.jmh com.sun.management"));

  /**
   * The plant, its parameter file and its fit, the choice of it and its simulator, and the lab's
   * commands.
   */
  private static final List<String> FUEL_CELL_CLASSES =
      List.of(
          "AirPathPlant",
          "ParameterFile",
          "CompressorTable",
          "EcuCommand",
          "FitCommand",
          "FitReport",
          "PlantOptions",
          "PlantJars",
          "ScenarioOptions",
          "BenchCommand",
          "StudyCommand",
          "StudyReport");

  @ParameterizedTest
  @FieldSource("RULES")
  void aModuleUsesOnlyWhatItMay(Rule rule) {
    classes()
        .that()
        .resideInAnyPackage(withChildren(ownPackages(rule)))
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(withChildren(Stream.concat(offeredBy(rule), words(rule.libraries)))))
        .check(CLASSES);
  }

  @Test
  void anInternalPackageIsExportedToTheModulesThatImportItAndToNoOthers() {
    Map<String, Set<String>> importers = new TreeMap<>();
    for (JavaClass user : CLASSES) {
      String folder = folderOf(user.getPackageName());
      user.getDirectDependenciesFromSelf().stream()
          .map(use -> use.getTargetClass().getBaseComponentType().getPackageName())
          .filter(used -> used.startsWith("io.fleetgov.") && used.contains(".internal"))
          .filter(used -> !folderOf(used).equals(folder))
          .forEach(used -> importers.computeIfAbsent(used, any -> new TreeSet<>()).add(folder));
    }
    Map<String, Set<String>> exports = new TreeMap<>();
    packages()
        .filter(each -> each.isAnnotatedWith(Exported.class))
        .forEach(
            each -> {
              String[] to = each.getAnnotationOfType(Exported.class).to();
              exports.put(
                  each.getName(), to.length == 0 ? importers.get(each.getName()) : Set.of(to));
            });
    assertThat(importers).isEqualTo(exports);
  }

  @Test
  void wekaAndItsLicenceStayInOnePackage() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.fleetgov.trainer.internal.weka")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("weka..")
        .check(CLASSES);
  }

  @Test
  void theOnBoardClientNeedsNoMqttClient() {
    noClasses()
        .that()
        .resideInAnyPackage("io.fleetgov.onboard", "io.fleetgov.producers.internal.link")
        .should()
        .transitivelyDependOnClassesThat()
        .resideInAPackage("com.hivemq..")
        .check(CLASSES);
  }

  @Test
  void onlyClassesWhoseJobIsTheFuelCellNameIt() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "io.fleetgov.core.internal.airpath",
            "io.fleetgov.vector..",
            "io.fleetgov.lab..",
            "io.fleetgov.trainer.internal.ecu",
            "io.fleetgov.trainer.internal.plantfit")
        .and()
        .haveNameNotMatching(".*\\.(" + String.join("|", FUEL_CELL_CLASSES) + ")(\\$.*)?")
        .should(
            ArchCondition.from(describe("name the fuel cell", ModuleRulesTest::namesTheFuelCell)))
        .check(CLASSES);
  }

  /** By the class file's bytes, since ArchUnit sees no dependency in an inlined constant. */
  private static boolean namesTheFuelCell(JavaClass type) {
    try (InputStream file = type.getSource().orElseThrow().getUri().toURL().openStream()) {
      String bytes = new String(file.readAllBytes(), ISO_8859_1);
      return Stream.of("core/internal/airpath/", "core/AirPathPlant", AirPathSpec.ID)
          .anyMatch(bytes::contains);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void allButFivePackagesAreInternal() {
    classes()
        .should()
        .resideInAnyPackage(
            "..internal..",
            "io.fleetgov.core",
            "io.fleetgov.schemas",
            "io.fleetgov.avro",
            "io.fleetgov.fleet",
            "io.fleetgov.onboard")
        .check(CLASSES);
  }

  @Test
  void everyWrittenPackageIsCheckedForNulls() {
    assertThat(packages())
        .filteredOn(javaPackage -> !javaPackage.isAnnotatedWith(NullMarked.class))
        .extracting(JavaPackage::getName)
        .containsExactlyInAnyOrder(
            "io.fleetgov.avro", "io.fleetgov.lab.internal.bench.jmh.jmh_generated");
  }

  private static Stream<JavaPackage> packages() {
    return CLASSES.stream().map(JavaClass::getPackage).distinct();
  }

  private static Stream<String> offeredBy(Rule rule) {
    Stream<String> fromBelow =
        RULES.stream()
            .filter(lower -> words(rule.below).anyMatch(lower.folder::equals))
            .flatMap(ModuleRulesTest::offeredBy);
    return Stream.of(ownPackages(rule), words(rule.passedOn), fromBelow).flatMap(names -> names);
  }

  private static String folderOf(String javaPackage) {
    return RULES.stream()
        .filter(rule -> ownPackages(rule).anyMatch(javaPackage::startsWith))
        .map(Rule::folder)
        .findFirst()
        .orElse("app");
  }

  private static Stream<String> ownPackages(Rule rule) {
    return words(rule.packages).map(name -> "io.fleetgov." + name);
  }

  private static String[] withChildren(Stream<String> packages) {
    return packages.map(name -> name + "..").toArray(String[]::new);
  }

  private static Stream<String> words(String text) {
    return Arrays.stream(text.split(" ", -1)).filter(word -> !word.isEmpty());
  }
}
