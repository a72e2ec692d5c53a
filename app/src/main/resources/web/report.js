/* Fills the report from its embedded data. */
(() => {
  const { byId, table, choice, section } = Page;
  const { data } = Charts;
  const { figures } = data;
  const FAULT_ROWS = 50;

  function showCounts() {
    Page.tiles(byId("counts"), figures, [
      ["samples_sent", "samples sent"],
      ["frames_waiting", "frames waiting"],
      ["samples_decided", "decided"],
      ["samples_labelled", "labelled"],
      ["samples_rejected", "rejected", true],
      ["dead_letters", "dead letters", true],
      ["samples_supervised", "supervised", true],
      ["demands_clamped", "demands outside the window"],
      ...Page.violationTiles(figures),
      ["plant_violations", "true violations", true],
      ["governor_records_refused", "model records refused", true],
      ["rollbacks", "rollbacks"],
    ]);
  }

  function showReleases(releases) {
    byId("unchecked").hidden = figures.keys_checked;
    const captions = { release: "Release", time: "Time (UTC)", change: "Change", vehicles: "Vehicles that ran it", reason: "Reason" };
    const rows = releases.map((row) => ({ ...row, time: Page.utc(row.time) }));
    table(byId("releases"), rows, captions, (row) => row.event === "rolled_back");
    section("by-adoption", figures.adoption_by_window, (windows) =>
      Charts.byModel(byId("adoption"), windows, figures.window_s, "vehicles", "Vehicles", Charts.versionName, 0));
  }

  function showFaults(rows) {
    const worst = rows.length > FAULT_ROWS ? rows.toSorted((a, b) => b.samples - a.samples).slice(0, FAULT_ROWS) : rows;
    byId("fault-count").textContent = worst === rows ? "" : `These are the ${FAULT_ROWS} largest of ${rows.length}.`;
    table(byId("faults"), worst, { vehicle_id: "Vehicle", fault: "Fault", records: "Records", samples: "Samples", meaning: "Meaning" });
  }

  function showUnserved() {
    const amount = (value) => `${Page.format(Math.abs(value))} ${Charts.unit}`;
    const side = figures.unserved_worst_a > 0 ? "above" : "below";
    byId("unserved").hidden = !figures.demands_clamped;
    byId("unserved").textContent = `Demands outside the window are served only up to its edge. They were ${amount(figures.unserved_mean_a)} outside on average, and at worst ${amount(figures.unserved_worst_a)} ${side} it.`;
  }

  function showPredictionErrors(rows) {
    const errors = Object.fromEntries(Page.suffixes(rows[0], "rmse_").map((name) => [`rmse_${name}`, `RMSE of ${name}`]));
    const standing = rows.filter((row) => row.stands_out).length;
    byId("fit-count").textContent = `Vehicles that stand out, in red: ${standing} of ${rows.length}.`;
    const captions = { vehicle_id: "Vehicle", samples: "Samples", error_in_steady_margins: "Worst, in steady margins", ...errors, mean_bias: "Mean bias" };
    table(byId("fit"), rows.slice(0, Math.max(12, standing + 3)), captions, (row) => row.stands_out);
  }

  showCounts();
  byId("empty").hidden = figures.models.length > 0;
  showUnserved();
  Page.noteUngoverned(byId("ungoverned"), figures);
  byId("budget").hidden = !figures.budget;
  byId("budget").textContent = `The latest decision was made by the bounded governor, with a budget of ${figures.budget} predictions.`;
  section("by-budget", figures.on_the_same_budget ?? [], (rows) =>
    table(byId("same-budget"), rows, { governor: "Governor", command_rmse_a: `RMSE of the command (${Charts.unit})`, violations: "Violations" }));
  section("by-fault", figures.faulty_vehicles ?? [], showFaults);
  section("by-release", figures.releases, showReleases);
  Shadow.show(figures);
  section("by-fit", figures.prediction_errors ?? [], showPredictionErrors);
  section("by-vehicle", data.vehicles, (traces) => choice("vehicle", traces, (trace) => trace.id, (trace) => Page.vehicle(trace, data)));
})();
