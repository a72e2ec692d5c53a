/* Fills the report from its embedded data. */
(() => {
  const { byId, column, table, choice, section } = Page;
  const data = Data.embedded;
  const { figures } = data;
  const FAULT_ROWS = 50;
  const FIT_ROWS = 12;
  const isDemo = "samples_sent" in figures;
  const rivals = Data.optional(figures, "on_the_same_budget", []);
  const rivalName = (row) =>
    row.governor
      .replace("bounded, ", "")
      .replace("reach rule", "a rule of thumb")
      .replace("prg, cut short", "exact governor, cut short");

  function showCounts() {
    Page.tiles(byId("counts"), figures, {
      ...Terms.pick(isDemo ? "samples_sent" : "frames_waiting", "samples_decided", "samples_labelled"),
      ...Terms.pick(...(isDemo ? ["plant_violations"] : [])),
      ...Page.safetyTerms(figures),
      ...Terms.pick("demands_clamped", "rollbacks"),
    });
    Page.noteUngoverned(byId("ungoverned"), figures);
  }

  function showGaps() {
    // The exact governor, cut short, is so far off that no other bar would show beside it.
    const bars = rivals
      .filter((row) => row.governor.startsWith("bounded"))
      .map((row, i) => ({
        name: rivalName(row),
        value: row.command_rmse_a,
        colour: Charts.colourOf(i === 0 ? figures.model_in_service : 0),
      }));
    const unseen =
      bars.length === 0
        ? []
        : [{ title: "On driving that no model has seen", bars: bars.sort((a, b) => a.value - b.value) }];
    byId("budget").textContent = figures.budget > 0 ? `A decision may make ${figures.budget} predictions.` : "";
    section("by-gap", [...FleetParts.pairBars(figures.comparisons), ...unseen], (groups) =>
      Page.bars(byId("gaps"), groups),
    );
  }

  function showReleases(releases) {
    byId("unchecked").hidden = figures.keys_checked;
    FleetParts.releases(byId("releases"), releases, { vehicles: "Vehicles that took it" });
    section("adoption", figures.adoption_by_window, (windows) =>
      FleetParts.adoption(byId("adoption"), windows, figures.window_s),
    );
  }

  function showFaults(rows) {
    const worst = rows.length > FAULT_ROWS ? rows.toSorted((a, b) => b.samples - a.samples).slice(0, FAULT_ROWS) : rows;
    byId("fault-count").textContent = worst === rows ? "" : `These are the ${FAULT_ROWS} largest of ${rows.length}.`;
    table(byId("faults"), worst, { vehicle_id: "Vehicle", meaning: "Fault", records: "Records", samples: "Samples" });
  }

  function showPredictionErrors(rows) {
    const errors = Page.suffixes(rows[0], "rmse_").map((key) => {
      const { name, unit } = Terms.constraint(key);
      return [`rmse_${key}`, `RMS error in ${name}${unit && ` (${unit.trim()})`}`];
    });
    const standing = rows.filter((row) => row.stands_out).length;
    byId("fit-count").textContent =
      `The error is how far each limited quantity moves from what was predicted up to ten samples before. ${standing} of ${rows.length} vehicles stand out, in amber.`;
    const columns = {
      vehicle_id: "Vehicle",
      samples: "Samples",
      error_in_steady_margins: Terms.term(
        "Worst error",
        "As a share of the margin that the plant keeps from that limit at rest.",
      ),
      ...Object.fromEntries(errors),
      mean_bias: Terms.term("Mean bias", "The correction that the state estimator needs to follow this vehicle."),
    };
    table(byId("fit"), rows.slice(0, Math.max(FIT_ROWS, standing + 3)), columns, (row) => row.stands_out);
  }

  Page.verdict(data.verdict);
  section("by-vehicle", data.vehicles, (traces) =>
    choice(
      "vehicle",
      traces,
      (trace) => trace.id,
      (trace) => FleetParts.vehicle(trace, data),
    ),
  );
  showGaps();
  showCounts();
  section("by-budget", rivals, (rows) =>
    table(byId("same-budget"), rows, {
      governor: column(
        "Governor",
        rivalName,
        "The rule of thumb takes the network's place, and aims by the room left to the limits.",
      ),
      ...Terms.pick("command_rmse_a"),
      violations: Terms.pick("applied_violations").applied_violations,
    }),
  );
  section("by-fault", figures.faulty_vehicles, showFaults);
  section("by-release", figures.releases, showReleases);
  Shadow.show(figures);
  section("by-fit", figures.prediction_errors, showPredictionErrors);
})();
