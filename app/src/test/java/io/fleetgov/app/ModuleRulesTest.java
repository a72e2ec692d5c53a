package io.fleetgov.app;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which module may use what, as docs/architecture.md lists it. */
class ModuleRulesTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.fleetgov");

  private static final String SCHEMAS =
      "io.fleetgov.schemas io.fleetgov.avro org.apache.avro org.apache.kafka.clients org.apache.kafka.common org.slf4j";

  @ParameterizedTest
  @CsvSource({
    "core, org.apache.commons.math3 com.sun.management",
    "vector, jdk.incubator.vector",
    "schemas, com.fasterxml.jackson " + SCHEMAS,
    "infra, kafka org.apache.kafka " + SCHEMAS,
    "producers, org.apache.commons.csv org.apache.commons.compress ch.randelshofer org.dhatim org.mozilla.universalchardet "
        + SCHEMAS,
    "onboard, io.fleetgov.producers " + SCHEMAS,
    "stream, org.apache.kafka.streams org.rocksdb " + SCHEMAS,
    "dataset, blue.strategic.parquet org.apache.parquet " + SCHEMAS,
    "study, io.fleetgov.trainer org.apache.commons.math3 " + SCHEMAS,
    "trainer, io.fleetgov.dataset weka no.uib.cipr org.apache.commons.math3 com.google.protobuf "
        + SCHEMAS
  })
  void aModuleUsesOnlyWhatItMay(String module, String allowed) {
    String own = "io.fleetgov." + module;
    String[] packages =
        Stream.concat(
                Stream.of(own, "io.fleetgov.core", "java", "org.jspecify"),
                Stream.of(allowed.split(" ", -1)))
            .map(name -> name + "..")
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAPackage(own + "..")
        .should()
        .onlyDependOnClassesThat(resideInAnyPackage(packages))
        .check(CLASSES);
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
  void allButFourPackagesAreInternal() {
    classes()
        .should()
        .resideInAnyPackage(
            "..internal..",
            "io.fleetgov.core",
            "io.fleetgov.schemas",
            "io.fleetgov.avro",
            "io.fleetgov.onboard")
        .check(CLASSES);
  }

  @Test
  void everyWrittenPackageIsCheckedForNulls() {
    assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
        .filteredOn(javaPackage -> !javaPackage.isAnnotatedWith(NullMarked.class))
        .extracting(javaPackage -> javaPackage.getName())
        .containsExactlyInAnyOrder(
            "io.fleetgov.avro", "io.fleetgov.bench.internal.jmh.jmh_generated");
  }
}
