package io.fleetgov.lab.internal.bench;

import java.nio.file.Path;
import java.util.List;

/** The command line of a new process that evaluates a log with a model, into a file. */
@FunctionalInterface
public interface EvaluateCommandLine {
  List<String> of(Path log, Path model, Path out);
}
