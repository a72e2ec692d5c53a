/* What the report and the dashboard both show: a vehicle, the models side by side, and the releases. */
globalThis.FleetParts = (() => {
  const { byId, add, format, column, utc } = Page;
  const { modelName } = Terms;
  const PAIRS_SHOWN = 3;

  /* `limits` are the air path's. */
  function vehicle(trace, limits) {
    Charts.currents(byId("currents"), trace);
    Charts.nominalGap(byId("nominal"), trace);
    const names = Page.suffixes(trace, "constraint_");
    byId("air-path").hidden = names.length > 0;
    byId("own-plant").hidden = names.length === 0;
    if (names.length === 0) {
      Charts.oxygen(byId("oxygen"), trace, limits);
      Charts.compressorMap(byId("map"), Charts.operatingPath(trace), limits, 260);
    }
    const boxes = byId("constraints");
    names.forEach((name, i) => {
      Charts.constraint(boxes.children[i] ?? add(boxes, "div"), trace, name);
    });
  }

  const periodOf = (pair) =>
    pair.version === 0
      ? `While ${modelName(pair.in_service_version)} was in service`
      : `While ${modelName(pair.version)} was on trial`;

  /* The newest models first, each beside its rival on the very same samples. */
  function pairBars(pairs) {
    const newer = (pair) => Math.max(pair.version, pair.in_service_version);
    const bar = (version, figures) => ({
      version,
      name: modelName(version),
      value: figures.command_rmse_a,
      colour: Charts.colourOf(version),
    });
    return pairs
      .filter((pair) => pair.model.active_samples > 0)
      .toSorted((a, b) => newer(b) - newer(a) || b.version - a.version)
      .slice(0, PAIRS_SHOWN)
      .map((pair) => ({
        title: `${periodOf(pair)}, on the same ${format(pair.model.active_samples)} samples`,
        bars: [bar(pair.version, pair.model), bar(pair.in_service_version, pair.in_service)].sort(
          (a, b) => b.version - a.version,
        ),
      }));
  }

  function releases(box, rows, more = {}) {
    const columns = {
      release: "Release",
      time: column("Time (UTC)", (row) => utc(row.time)),
      change: "Change",
      ...more,
      reason: "Reason",
    };
    Page.table(box, rows, columns, (row) => row.event === "rolled_back");
  }

  const adoption = (box, rows, windowS) => Charts.byModel(box, rows, windowS, "vehicles", "Vehicles", 0);

  function gapsOverTime(rows, windowS) {
    for (const [key, term] of Object.entries(Terms.pick("command_rmse_a", "nominal_rmse_a"))) {
      Charts.byModel(byId(`windows-${key}`), rows, windowS, key, term.heading);
    }
  }

  const model = (heading = "Model") => column(heading, (row) => modelName(row.version));

  return { vehicle, pairBars, releases, adoption, gapsOverTime, model };
})();
