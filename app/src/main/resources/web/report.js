/* Fills the report from its embedded data. Data only ever becomes text nodes, never markup. */
(() => {
  const data = JSON.parse(document.getElementById("data").textContent);
  const { figures, vehicles } = data;
  const byId = (id) => document.getElementById(id);

  function add(parent, tag, text = "", className = "") {
    const element = parent.appendChild(document.createElement(tag));
    element.textContent = text;
    if (className) element.className = className;
    return element;
  }

  function format(value) {
    if (typeof value !== "number") return value ?? "–";
    return value.toLocaleString("en-US", Number.isInteger(value) ? {} : { maximumSignificantDigits: 3 });
  }

  function showCounts() {
    const tiles = [
      ["samples_sent", "samples sent"],
      ["frames_waiting", "frames waiting"],
      ["samples_decided", "decided"],
      ["samples_labelled", "labelled"],
      ["samples_rejected", "rejected", true],
      ["dead_letters", "dead letters", true],
      ["command_violations", "command violations", true],
      ["dataset_rows", "dataset rows"],
    ];
    for (const [name, caption, shouldBeZero] of tiles.filter(([name]) => name in figures)) {
      const tile = add(byId("counts"), "div", "", shouldBeZero && figures[name] > 0 ? "tile bad" : "tile");
      add(tile, "b", format(figures[name]));
      tile.append(caption);
    }
  }

  function showTable(table, rows, captions) {
    const head = add(table, "tr");
    Object.values(captions).forEach((caption) => add(head, "th", caption));
    for (const row of rows) {
      const line = add(table, "tr");
      Object.keys(captions).forEach((name) => add(line, "td", format(row[name])));
    }
  }

  function showGaps() {
    const bars = [
      ["nominal_rmse_a", "nominal", Charts.colour.nominal],
      ["no_network_nominal_rmse_a", "nominal with no network", Charts.colour.demand],
      ["proposal_rmse_a", "proposal", Charts.colour.command],
    ];
    const widest = Math.max(1e-9, ...figures.models.flatMap((model) => bars.map(([name]) => model[name] ?? 0)));
    for (const model of figures.models) {
      bars.forEach(([name, caption, colour], i) => {
        const place = i === 0 ? "first" : "";
        add(byId("gaps"), "b", i === 0 ? Charts.versionName(model.version) : "", place);
        add(byId("gaps"), "span", caption, place);
        const cell = add(byId("gaps"), "span", "", place);
        const width = `calc((100% - 80px) * ${(model[name] ?? 0) / widest})`;
        Object.assign(add(cell, "span", "", "bar").style, { width, background: colour });
        cell.append(`${format(model[name])} A`);
      });
    }
  }

  let plots = [];
  function showVehicle() {
    const trace = vehicles[byId("vehicle").selectedIndex];
    plots.forEach((plot) => plot.destroy());
    plots = [
      Charts.currents(byId("currents"), trace),
      Charts.nominalGap(byId("nominal"), trace),
      Charts.oxygen(byId("oxygen"), trace, data),
      Charts.compressorMap(byId("map"), trace, data),
    ];
  }

  showCounts();
  showGaps();
  showTable(byId("models"), figures.models, {
    version: "Version",
    samples: "Samples",
    active_samples: "Active",
    nominal_rmse_a: "Nominal gap (A)",
    proposal_rmse_a: "Proposal gap (A)",
    command_rmse_a: "Command gap (A)",
    proposal_violations: "Proposals that would violate",
    corrections: "Guard corrections",
    fallbacks: "Fallbacks to the PRG",
    predictions_per_decision: "Predictions a decision",
  });
  showTable(byId("releases"), figures.releases, { release: "Release", version: "Model", reason: "Reason" });
  byId("empty").hidden = figures.models.length > 0;
  byId("by-model").hidden = figures.models.length === 0;
  byId("by-release").hidden = figures.releases.length === 0;
  byId("by-vehicle").hidden = vehicles.length === 0;
  if (vehicles.length > 0) {
    vehicles.forEach((vehicle) => add(byId("vehicle"), "option", vehicle.id));
    byId("vehicle").addEventListener("change", showVehicle);
    addEventListener("resize", () =>
      plots.forEach((plot) => plot.setSize({ width: plot.root.parentNode.clientWidth, height: plot.height })));
    showVehicle();
  }
})();
