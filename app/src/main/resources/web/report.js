/* Fills the report from its embedded data. */
(() => {
  const { byId, table, choice, section } = Page;
  const { data } = Charts;
  const { figures } = data;

  function showCounts() {
    Page.tiles(byId("counts"), figures, [
      ["samples_sent", "samples sent"],
      ["frames_waiting", "frames waiting"],
      ["samples_decided", "decided"],
      ["samples_labelled", "labelled"],
      ["samples_rejected", "rejected", true],
      ["dead_letters", "dead letters", true],
      ["command_violations", "command violations", true],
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

  function showPredictionErrors(rows) {
    const errors = Object.fromEntries(Page.suffixes(rows[0], "rmse_").map((name) => [`rmse_${name}`, `RMSE of ${name}`]));
    const standing = rows.filter((row) => row.stands_out).length;
    byId("fit-count").textContent = `Vehicles that stand out, in red: ${standing} of ${rows.length}.`;
    const captions = { vehicle_id: "Vehicle", samples: "Samples", error_in_steady_margins: "Worst, in steady margins", ...errors, mean_bias: "Mean bias" };
    table(byId("fit"), rows.slice(0, Math.max(12, standing + 3)), captions, (row) => row.stands_out);
  }

  showCounts();
  byId("empty").hidden = figures.models.length > 0;
  section("by-release", figures.releases, showReleases);
  Shadow.show(figures);
  section("by-fit", figures.prediction_errors ?? [], showPredictionErrors);
  section("by-vehicle", data.vehicles, (traces) => choice("vehicle", traces, (trace) => trace.id, (trace) => Page.vehicle(trace, data)));
})();
