package io.fleetgov.app.internal.cli;

import java.util.List;
import picocli.CommandLine.Command;

/** The commands, by what a user comes to do. */
record Task(String heading, List<Class<?>> commands) {
  static final List<Task> ALL =
      List.of(
          new Task(
              "Try it",
              List.of(
                  DemoCommand.class,
                  SimulateCommand.class,
                  StudyCommand.class,
                  BenchCommand.class)),
          new Task(
              "Judge your own logs",
              List.of(
                  CompareCommand.class,
                  FitCommand.class,
                  InspectCommand.class,
                  EvaluateCommand.class,
                  PlantCommand.class)),
          new Task(
              "Run the services",
              List.of(
                  GovernCommand.class,
                  CollectCommand.class,
                  TrainCommand.class,
                  TopicsCommand.class,
                  BrokerCommand.class)),
          new Task(
              "Connect vehicles",
              List.of(
                  FleetCommand.class, ReplayCommand.class, GatewayCommand.class, EcuCommand.class)),
          new Task(
              "Watch the fleet",
              List.of(ReportCommand.class, DashboardCommand.class, DeadLettersCommand.class)),
          new Task("Manage models and data", List.of(ModelsCommand.class, DatasetCommand.class)));

  static Command describe(Class<?> command) {
    return command.getAnnotation(Command.class);
  }
}
