package io.fleetgov.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fleetgov.core.Plant;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.math3.RealFieldElement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's example of the library. */
class LibraryExampleTest {
  @TempDir Path folder;

  @Test
  void itsPlantReachesTheDemandWithTheCoreAndCommonsMathAlone() throws Exception {
    String example =
        Pattern.compile("(?s)```java\n(Plant plant.*?)```")
            .matcher(Files.readString(ServiceProcess.ROOT.resolve("docs/guides/vehicles.md")))
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    Path source =
        Files.writeString(
            folder.resolve("Example.java"),
            "import io.fleetgov.core.*;\nclass Example { public static void main(String[] a) {\n"
                + example
                + "}}");
    String classPath = jarOf(Plant.class) + File.pathSeparator + jarOf(RealFieldElement.class);

    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath,
                source.toString())
            .redirectErrorStream(true)
            .start();
    String out = new String(java.getInputStream().readAllBytes(), UTF_8);

    assertThat(java.waitFor()).as(out).isZero();
    List<Double> commandsA = out.lines().map(Double::valueOf).toList();
    assertThat(commandsA).isSorted().endsWith(250.0);
    assertThat(commandsA.get(0)).isCloseTo(157.9, within(0.05));
  }

  private static Path jarOf(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
