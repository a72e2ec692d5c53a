package io.fleetgov.core;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * What a governor knows of a plant besides its equations.
 *
 * @param id the plant's name in records and models
 * @param parameterHash tells apart plants of one name that would give different answers
 * @param window the demands that the plant is operated at; others are clamped to it
 * @param commandEnvelope the previous commands at which a measured sample can be evaluated
 * @param stepS the time between two samples
 * @param horizonSteps the last step of a prediction, which starts at step 0
 * @param commandUnit for people to read. Names in files end in {@code _a} whatever it is.
 */
public record PlantSpec(
    String id,
    String parameterHash,
    List<StateVariable> states,
    List<Constraint> constraints,
    Interval window,
    Interval commandEnvelope,
    double stepS,
    int horizonSteps,
    String commandUnit) {

  public PlantSpec {
    states = List.copyOf(states);
    constraints = List.copyOf(constraints);
  }

  /** For a command in amperes. */
  public PlantSpec(
      String id,
      String parameterHash,
      List<StateVariable> states,
      List<Constraint> constraints,
      Interval window,
      Interval commandEnvelope,
      double stepS,
      int horizonSteps) {
    this(id, parameterHash, states, constraints, window, commandEnvelope, stepS, horizonSteps, "A");
  }

  /** Whether a record's id and hash are this plant's. Two plants may well share a hash. */
  public boolean isNamedBy(String plantId, String plantHash) {
    return id.equals(plantId) && parameterHash.equals(plantHash);
  }

  public int stateCount() {
    return states.size();
  }

  public int constraintCount() {
    return constraints.size();
  }

  public List<String> stateNames() {
    return states.stream().map(StateVariable::name).toList();
  }

  public List<String> constraintNames() {
    return constraints.stream().map(Constraint::name).toList();
  }

  /** Whether any constraint, given its value by its index, is past its tolerance. */
  public boolean isViolatedBy(IntToDoubleFunction values) {
    for (int i = 0; i < constraints.size(); i++) {
      if (constraints.get(i).isViolatedBy(values.applyAsDouble(i))) {
        return true;
      }
    }
    return false;
  }

  /** Says which value of a measured sample lies outside the envelope, if one does. */
  public Optional<String> outsideEnvelope(double[] state, double previousCommand) {
    for (int i = 0; i < states.size(); i++) {
      if (!states.get(i).envelope().contains(state[i])) {
        return outside(states.get(i).name(), state[i], states.get(i).envelope());
      }
    }
    return commandEnvelope.contains(previousCommand)
        ? Optional.empty()
        : outside("previous_a", previousCommand, commandEnvelope);
  }

  private static Optional<String> outside(String name, double value, Interval envelope) {
    return Optional.of(
        name + " is " + value + ", outside " + envelope.min() + " to " + envelope.max());
  }

  /** A network's inputs, in order: the state, the previous command and the demand. */
  public List<String> featureNames() {
    return Stream.concat(stateNames().stream(), Stream.of("previous_a", "demand_a")).toList();
  }
}
