/* Fills each of the dashboard's views from its figures. */
const Views = (() => {
  const { byId, add, format, table, tiles, utc, section } = Page;
  const { unit, versionName } = Charts;
  const HISTORY_ROWS = 15;
  const modelName = (version) => (version === 0 ? "no network" : `model ${version}`);
  const vehicleLink = (id, more = {}) => `#vehicle?${new URLSearchParams({ id, ...more })}`;

  const counts = (view) => [
    ["samples_decided", "decided"],
    ["samples_rejected", "rejected", true],
    ["dead_letters", "dead letters", true],
    ["samples_supervised", "supervised", true],
    ...Page.violationTiles(view),
  ];

  function showTrouble(view) {
    const rows = view.vehicles.map((row) => ({ ...row, model: row.version == null ? "–" : versionName(row.version), last_seen: utc(row.last_seen).slice(11) }));
    const captions = {
      vehicle_id: "Vehicle",
      model: "Runs",
      last_seen: "Last seen (UTC)",
      samples_decided: "Decided",
      applied_violations: "Own violations",
      command_violations: "Command violations",
      samples_rejected: "Rejected",
      dead_letters: "Dead letters",
      samples_supervised: "Supervised",
      samples_costly: "Too costly",
      samples_held: "Held",
      samples_overruled: "Guard stepped in",
      proposal_rmse_a: `Proposal RMSE (${unit})`,
    };
    const isBad = (row) => row.command_violations + row.applied_violations + row.samples_rejected + row.dead_letters + row.samples_supervised + row.samples_costly > 0;
    table(byId("trouble"), rows, captions, isBad);
    rows.forEach(({ vehicle_id: id }, i) => {
      const cell = byId("trouble").rows[i + 1].cells[0];
      cell.replaceChildren();
      Object.assign(add(cell, "a", id), { href: vehicleLink(id), title: id });
    });
    const capped = view.vehicles_capped ? " The fleet has more vehicles than are listed; the counts above include them." : "";
    byId("shown").textContent = rows.length === 0 ? "No vehicle's id contains that." : `${rows.length} of ${format(view.vehicles_matching)}.${capped}`;
  }

  function fleet(view) {
    tiles(byId("fleet-counts"), view, [["vehicles_heard", "vehicles"], ...counts(view)]);
    Page.noteUngoverned(byId("ungoverned"), view);
    const isEmpty = view.vehicles_heard + view.dead_letters === 0;
    byId("fleet-empty").hidden = !isEmpty;
    section("by-throughput", view.throughput, (rows) =>
      Charts.history(byId("throughput"), rows, "start", "Samples a second", { samples_per_s: "decided" }));
    section("by-letters", view.latest_letters, (letters) => {
      byId("letter-reasons").textContent = view.dead_letter_reasons.map((row) => `${format(row.records)} ${row.reason}`).join(", ");
      const rows = letters.slice(0, 5).map((row) => ({ ...row, time: utc(row.time).slice(11) }));
      table(byId("letters"), rows, { id: "Id", time: "Time (UTC)", reason: "Reason", key: "Key", detail: "Detail" });
    });
    byId("by-trouble").hidden = view.vehicles_heard === 0;
    showTrouble(view);
  }

  /* These change from one moment to the next, and need no chart drawn again. */
  function fleetNow(view, status) {
    const rate = status.kafka_connected && status.phase === "live" ? Math.round(view.samples_per_s) : null;
    tiles(byId("fleet-now"), { ...status, rate }, [["rate", "samples a second"], ["frames_waiting", "frames waiting (lag)"], ["governor_threads", "governor threads"]]);
  }

  let charted = null;

  function vehicle(view, status, query) {
    const id = query.get("id");
    const found = "vehicle_id" in view;
    byId("vehicle-empty").hidden = found;
    byId("vehicle-found").hidden = !found;
    byId("vehicle-missing").textContent = id ? `${id} has not been heard in this span` : "No vehicle is chosen";
    if (!found) return;

    tiles(byId("vehicle-counts"), view, [...counts(view), ["samples_held", "held"], ["proposal_rmse_a", `proposal RMSE (${unit})`]]);
    const atUnsafe = view.has_unsafe && query.get("at") === "unsafe";
    byId("vehicle-name").textContent = view.version == null ? id : `${id}, on ${versionName(view.version)}`;
    Object.assign(byId("vehicle-switch"), {
      hidden: !view.has_unsafe,
      href: vehicleLink(id, atUnsafe ? {} : { at: "unsafe" }),
      textContent: atUnsafe ? "Show the latest samples" : "Show the last violation",
    });
    const trace = view.trace?.vehicles[0];
    const keepsCharts = view.trace == null && charted === query.toString();
    byId("vehicle-charts").hidden = !trace && !keepsCharts;
    const what = atUnsafe ? "The samples around its last violation or held command" : "Its latest samples";
    const lack = view.trace == null ? "Kafka has not answered with its samples." : "None of its recent samples could be decided.";
    byId("vehicle-note").textContent = `${trace ? `${what}, in its own time. Pause to zoom in by dragging.` : lack} Last seen at ${utc(view.last_seen)} UTC.`;
    if (trace) {
      Page.vehicle(trace, view.trace);
      charted = query.toString();
    }
  }

  const performance = {
    active_samples: "Active samples",
    nominal_rmse_a: `Nominal RMSE (${unit})`,
    proposal_rmse_a: `Proposal RMSE (${unit})`,
    proposal_mean_a: `Mean (${unit})`,
    proposal_violations: "Violations",
    deep_violations: "Deep violations",
    stalls: "Stalls",
    corrections: "Guard corrections",
  };

  function showShadow(view, slotS) {
    table(byId("served"), view.served.map((row) => ({ ...row, model: modelName(row.version) })), { model: "Served by", ...performance });
    section("by-pair", view.comparisons, (pairs) => {
      const rows = pairs.toReversed().flatMap((pair) => [
        { ...pair.model, model: modelName(pair.version) },
        { ...pair.in_service, model: `beside ${modelName(pair.in_service_version)}` },
      ]);
      table(byId("pairs"), rows, { model: "Model", ...performance });
    });
    Charts.byModel(byId("windows-nominal"), view.windows, slotS, "nominal_rmse_a", performance.nominal_rmse_a, modelName);
    Charts.byModel(byId("windows-proposal"), view.windows, slotS, "proposal_rmse_a", performance.proposal_rmse_a, modelName);
  }

  function showHistory(view) {
    byId("unchecked").hidden = view.keys_checked;
    byId("more-history").hidden = view.releases.length <= HISTORY_ROWS;
    const latest = (rows) => rows.slice(-HISTORY_ROWS).toReversed();
    table(byId("model-list"), latest(view.models).map((row) => ({ ...row, created: utc(row.created) })),
      { version: "Model", state: "Stage", vehicles: "Vehicles", created: "Made (UTC)", dataset_version: "Dataset version" });
    table(byId("releases"), latest(view.releases).map((row) => ({ ...row, time: utc(row.time) })),
      { release: "Release", time: "Time (UTC)", change: "Change", reason: "Reason" }, (row) => row.event === "rolled_back");
  }

  function models(view, status) {
    tiles(byId("models-now"), { ...view, serving: versionName(view.model_in_service), waiting: view.candidates.length },
      [["serving", "in service"], ["release", "release"], ["waiting", "candidates"], ["model_records_refused", "model records refused", true]]);
    byId("models-empty").hidden = view.releases.length > 0;
    byId("held").hidden = !view.held;
    section("by-candidate", view.candidates, (rows) =>
      table(byId("candidates"), rows.map((row) => ({ ...row, since: utc(row.since) })),
        { version: "Model", stage: "Stage", since: "Since (UTC)", verdict: "Verdict", approval: "Approval", samples: "Samples", reason: "Reason" },
        (row) => row.verdict === "failed"));
    section("by-shadow", view.served, () => showShadow(view, status.slot_s));
    section("by-adoption", view.adoption_by_window, (rows) =>
      Charts.byModel(byId("adoption"), rows, status.slot_s, "vehicles", "Vehicles", versionName, 0));
    section("by-release", view.releases, () => showHistory(view));
  }

  /* A column for each fifth of the window, shaded by its rows, so that a hole shows. */
  function showCoverage({ bands, training_strata: strata }) {
    const names = bands.map((band) => `${format(band.from_a)} to ${format(band.to_a)} ${unit}`);
    const kinds = new Map();
    for (const { demand, binding, from_a, rows } of strata) {
      const key = `${demand} ${binding}`;
      if (!kinds.has(key)) kinds.set(key, { demand, binding, ...Object.fromEntries(names.map((name) => [name, 0])) });
      kinds.get(key)[names[bands.findIndex((band) => band.from_a === from_a)]] = rows;
    }
    const rows = [...kinds.keys()].sort().map((key) => kinds.get(key));
    table(byId("coverage"), rows, { demand: "Demand", binding: "Binding constraint", ...Object.fromEntries(names.map((name) => [name, name])) });
    const most = Math.max(...strata.map((stratum) => stratum.rows));
    rows.forEach((row, r) => names.forEach((name, i) => {
      byId("coverage").rows[r + 1].cells[i + 2].style.background = `rgb(11 99 197 / ${0.3 * Math.sqrt(row[name] / most)})`;
    }));
  }

  function dataset(view) {
    tiles(byId("dataset-now"), view, [["version", "version"], ["rows", "rows kept"], ["train_rows", "training"], ["validation_rows", "validation"], ["test_rows", "test"], ["rows_seen", "rows seen"]]);
    byId("dataset-empty").hidden = view.growth.length > 0;
    section("by-growth", view.growth, (rows) => {
      const short = view.trainable ? "" : ` Training still needs ${view.training_needs}.`;
      byId("dataset-note").textContent = `The latest version was cut at ${utc(view.created)} UTC, under a cap of ${format(view.max_rows)} rows.${short}`;
      Charts.history(byId("rows-kept"), rows, "created", "Rows kept", { train_rows: "training", validation_rows: "validation", test_rows: "test" });
      Charts.history(byId("rows-seen"), rows, "created", "Rows seen", { rows_seen: "seen" });
    });
    section("by-coverage", view.training_strata ?? [], () => showCoverage(view));
  }

  return { show: { fleet, vehicle, models, dataset }, fleetNow };
})();
