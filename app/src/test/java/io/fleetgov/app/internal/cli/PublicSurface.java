package io.fleetgov.app.internal.cli;

import io.fleetgov.core.Plant;
import io.fleetgov.onboard.OnBoardClient;
import io.fleetgov.schemas.Wire;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Lists what a build promises to programs: its public Java signatures, commands and flags. */
public final class PublicSurface {
  private static final List<String> PACKAGES =
      List.of(
          "io.fleetgov.core",
          "io.fleetgov.fleet",
          "io.fleetgov.onboard",
          "io.fleetgov.schemas",
          "io.fleetgov.avro");

  private PublicSurface() {}

  /** Prints the lines of whichever build is on the class path. */
  public static void main(String[] args) throws Exception {
    lines().forEach(System.out::println);
  }

  static SortedSet<String> lines() throws Exception {
    SortedSet<String> lines = new TreeSet<>();
    for (Class<?> anchor : anchors()) {
      for (String name : classNamesBeside(anchor)) {
        if (PACKAGES.contains(name.substring(0, name.lastIndexOf('.')))) {
          describe(Class.forName(name, false, anchor.getClassLoader()), lines);
        }
      }
    }
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    describe(Main.parse(new String[] {"--help"}, Map.of(), nowhere, nowhere).commandSpec(), lines);
    return lines;
  }

  /**
   * A class of each public artifact. The first release, which this also runs on, lacks the last.
   */
  private static List<Class<?>> anchors() {
    List<Class<?>> anchors = new ArrayList<>(List.of(Plant.class, OnBoardClient.class, Wire.class));
    try {
      anchors.add(Class.forName("io.fleetgov.fleet.ModelFiles"));
      return anchors;
    } catch (ClassNotFoundException firstRelease) {
      return anchors;
    }
  }

  private static List<String> classNamesBeside(Class<?> anchor) throws Exception {
    Path place = Path.of(anchor.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (FileSystem jar = Files.isDirectory(place) ? null : FileSystems.newFileSystem(place)) {
      Path root = jar == null ? place : jar.getPath("/");
      try (Stream<Path> files = Files.walk(root)) {
        return files
            .map(file -> root.relativize(file).toString())
            .filter(file -> file.endsWith(".class"))
            .map(file -> file.replace(".class", "").replaceAll("[/\\\\]", "."))
            .toList();
      }
    }
  }

  private static void describe(Class<?> type, Set<String> lines) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return;
    }
    String owner = type.getName() + ": ";
    lines.add(owner + shorten(type.toGenericString()));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()),
            Arrays.stream(type.getGenericInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(parent -> lines.add(owner + "is a " + shorten(parent.getTypeName())));
    Stream.<Member[]>of(
            type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
        .flatMap(Arrays::stream)
        .filter(
            member ->
                !member.isSynthetic()
                    && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
        .map(
            member ->
                member instanceof Executable code
                    ? code.toGenericString()
                    : ((Field) member).toGenericString())
        .forEach(
            signature -> lines.add(owner + shorten(signature.replace(type.getName() + ".", ""))));
  }

  private static void describe(CommandLine.Model.CommandSpec command, Set<String> lines) {
    String name = command.qualifiedName();
    lines.add(name);
    for (CommandLine.Model.OptionSpec flag : command.options()) {
      if (!flag.usageHelp() && !flag.versionHelp()) {
        String kind =
            (flag.arity().max() > 0 ? " VALUE" : "")
                + (flag.isMultiValue() ? "..." : "")
                + (flag.required() ? " (required)" : "");
        Arrays.stream(flag.names()).forEach(each -> lines.add(name + " " + each + kind));
      }
    }
    command
        .positionalParameters()
        .forEach(
            argument ->
                lines.add(
                    name + " argument " + argument.index() + ", " + argument.arity() + " times"));
    command.subcommands().values().forEach(each -> describe(each.getCommandSpec(), lines));
  }

  private static String shorten(String signature) {
    return signature.replaceAll(
        "\\b(java\\.lang|java\\.util|io\\.fleetgov\\.\\w+)\\.(?=[A-Z])|^public ", "");
  }
}
