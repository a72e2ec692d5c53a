package io.fleetgov.core;

import io.fleetgov.core.internal.Budget;
import io.fleetgov.core.internal.robust.Sensors;
import io.fleetgov.core.internal.robust.StateEstimation;
import io.fleetgov.core.internal.supervision.Ramp;
import io.fleetgov.core.internal.supervision.Supervision;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Answers for one vehicle's command. It checks the inputs, lets a governor decide, and takes over
 * where the governor cannot vouch. {@code docs/guides/vehicles.md} has its rules.
 *
 * <p>Call {@link #decide} once every {@link PlantSpec#stepS() step}. All methods but {@link
 * #newGovernor} belong to that one thread.
 */
public final class Supervisor {
  private final StateEstimation estimation;
  private final Budget budget;
  private final Supervision supervision;
  private final SampleBatch sample;
  private final DecisionBatch decision;
  private Governor governor;

  private Supervisor(Builder settings) {
    PlantSpec spec = settings.plant.spec();
    estimation =
        settings.sensors == null
            ? new StateEstimation(settings.plant, settings.robust)
            : StateEstimation.from(settings.sensors, settings.plant);
    budget = settings.budget;
    supervision = new Supervision(estimation, new Ramp(settings.rampPerS, settings.belowWindow));
    sample = new SampleBatch(estimation.governed().spec(), 1);
    decision = new DecisionBatch(spec, 1);
    governor = newGovernor(Model.baseline(spec));
  }

  /** Begins to set one up. It starts with no network. */
  public static Builder builder(Plant plant) {
    return new Builder(plant);
  }

  /**
   * Makes a model's governor, for {@link #use}: the guarded one, or with a budget the bounded one.
   * This takes a while, so any thread may do it ahead of time.
   */
  public Governor newGovernor(Model model) {
    return estimation.newGovernor(budget::newGovernor, model);
  }

  /** Lets a governor from {@link #newGovernor} decide from the next sample on. */
  public void use(Governor next) {
    governor = next;
  }

  /**
   * Returns the command to apply now. It is finite, and never rises against a lower demand.
   *
   * @param timeS the vehicle's own time, from any origin
   * @param state as measured, in the plant's order and units; or the readings of the {@link
   *     Builder#sensors}
   * @param previous the command that was applied during the last step
   */
  public double decide(double timeS, double[] state, double previous, double demand) {
    Sensors sensors = estimation.sensors();
    if (state.length != sensors.size()) {
      throw new IllegalArgumentException(
          "the state has "
              + state.length
              + " values, but "
              + (sensors.isTelemetry()
                  ? "the plant has " + sensors.size()
                  : "the sensors are " + sensors.names()));
    }
    supervision.observe(timeS, state, previous, demand, sample, 0);
    governor.decide(sample, decision);
    return supervision.command(sample, decision, 0);
  }

  /**
   * Writes the last sample's state, for telemetry. It is as measured, or with {@link
   * Builder#sensors} the estimate. A state's reading that is out of range stands in it as read. Any
   * other such reading makes the states with no sensor NaN.
   */
  public void copyState(double[] state) {
    supervision.copyState(state);
  }

  /** Of the last sample. Where several things are wrong, it is the first in {@link Health}. */
  public Health health() {
    return supervision.health();
  }

  /**
   * The input or constraint that {@link #health} is about, such as {@code p_ca_pa} or {@code
   * starvation}. It is empty while all is well.
   */
  public String cause() {
    return supervision.cause();
  }

  /** How the last command came about. One that the supervisor ramped is never confirmed. */
  public Status status() {
    return supervision.status();
  }

  /**
   * The part of the last demand that was not served because it lies outside the window: positive
   * above the window, negative below it, and otherwise 0.
   */
  public double unservedDemand() {
    return supervision.unservedDemand();
  }

  /** The settings of a supervisor. */
  public static final class Builder {
    private final Plant plant;
    private Budget budget = Budget.NONE;
    private @Nullable Sensors sensors;
    private boolean robust;
    private double rampPerS;
    private boolean belowWindow;

    private Builder(Plant plant) {
      this.plant = plant;
      rampPerS = Ramp.defaultFor(plant.spec()).perS();
    }

    /**
     * Governs on an estimate of the state, and keeps the model's margins. The plant must have an
     * {@link Plant#uncertainty}.
     */
    public Builder robust() {
      robust = true;
      return this;
    }

    /**
     * Names the vehicle's sensors, whose readings {@link Supervisor#decide} then takes in this
     * order, in place of the state. It implies {@link #robust}. The air path's are {@code p_sm_pa},
     * {@code omega_cp_rad_s}, {@code air_flow_kg_s}, {@code p_ca_pa}, {@code v_cm_v} and {@code
     * integrator_kg}.
     *
     * @throws IllegalArgumentException if a name is unknown, or they cannot show the constraints
     */
    public Builder sensors(String... names) {
      sensors = Sensors.named(plant, List.of(names));
      return this;
    }

    /**
     * Decides with {@link Governors#bounded}, in at most so many predictions: 1 to 16, and usually
     * 2.
     */
    public Builder budget(int predictions) {
      budget = Budget.of(predictions);
      return this;
    }

    /**
     * How fast the supervisor moves the command when it takes over, in the command's unit per
     * second. The default is 100 A/s.
     */
    public Builder rampPerS(double rate) {
      if (!(rate > 0 && Double.isFinite(rate))) {
        throw new IllegalArgumentException("the ramp must be finite and above 0, not " + rate);
      }
      rampPerS = rate;
      return this;
    }

    /**
     * Follows a demand below the window, for a shutdown. Below the window's edge the command falls
     * at the ramp, and <em>no constraint is checked</em>.
     */
    public Builder rampBelowWindow() {
      belowWindow = true;
      return this;
    }

    /** Throws {@link IllegalArgumentException} if it is to be robust, and the plant cannot be. */
    public Supervisor build() {
      return new Supervisor(this);
    }
  }
}
