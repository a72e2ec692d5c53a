/* The sections that judge models: by version, side by side, by vehicle and time, and at their worst. */
const Shadow = (() => {
  const { byId, add, format, percent, table, choice, section } = Page;
  const { unit } = Charts;
  const modelName = (version) => (version === 0 ? "no network" : `model ${version}`);
  const named = (row) => ({ ...row, model: modelName(row.version) });
  const WORST_VEHICLES = 12;

  const tracking = {
    active_samples: "Active samples",
    nominal_rmse_a: `Nominal RMSE (${unit})`,
    proposal_rmse_a: `Proposal RMSE (${unit})`,
    proposal_mean_a: `Mean (${unit})`,
    proposal_p95_a: `95th percentile (${unit})`,
    proposal_p99_a: `99th percentile (${unit})`,
    proposal_worst_a: `Worst (${unit})`,
    stalls: "Stalls",
  };
  const guard = { corrections: "Guard corrections", fallbacks: "Fallbacks", predictions_per_decision: "Predictions a decision" };

  /* Adds a cell of count and depth for each constraint, and returns their headings. */
  function byConstraint(rows) {
    const names = Page.suffixes(rows[0], "deepest_");
    for (const row of rows) {
      for (const name of names) {
        const count = row[`violations_${name}`];
        row[name] = count === 0 ? "0" : `${format(count)}, up to ${format(row[`deepest_${name}`])}`;
      }
    }
    return Object.fromEntries(names.map((name) => [name, `Violations of ${name}`]));
  }

  function showModels(prefix, rows, first) {
    table(byId(`${prefix}-tracking`), rows, { ...first, ...tracking });
    table(byId(`${prefix}-safety`), rows, { model: "Model", ...byConstraint(rows), deep_violations: "Deep violations", ...guard });
  }

  function showGaps(models) {
    const bars = [
      ["nominal_rmse_a", "nominal", Charts.colour.nominal],
      ["no_network_nominal_rmse_a", "nominal with no network", Charts.colour.demand],
      ["proposal_rmse_a", "proposal", Charts.colour.command],
    ];
    const widest = Math.max(1e-9, ...models.flatMap((model) => bars.map(([name]) => model[name] ?? 0)));
    for (const model of models) {
      bars.forEach(([name, caption, colour], i) => {
        const place = i === 0 ? "first" : "";
        add(byId("gaps"), "b", i === 0 ? modelName(model.version) : "", place);
        add(byId("gaps"), "span", caption, place);
        const cell = add(byId("gaps"), "span", "", place);
        const width = `calc((100% - 80px) * ${(model[name] ?? 0) / widest})`;
        Object.assign(add(cell, "span", "", "bar").style, { width, background: colour });
        cell.append(`${format(model[name])} ${unit}`);
      });
    }
  }

  function showComparison(pair) {
    const [own, serving] = [modelName(pair.version), modelName(pair.in_service_version)];
    byId("pair-share").textContent = `These rest on ${percent(pair.label_share)} of the samples decided meanwhile.`;
    showModels("pair", [{ ...pair.model, model: own }, { ...pair.in_service, model: serving }], { model: "Model" });
    const both = {
      active_samples: "Active samples",
      proposal_rmse_a: `Proposal RMSE (${unit}), ${own}`,
      in_service_rmse_a: serving,
      violations: `Violations, ${own}`,
      in_service_violations: serving,
    };
    const isWorse = (row) => row.proposal_rmse_a > row.in_service_rmse_a || row.violations > row.in_service_violations;
    const regions = pair.regions.map((row) => ({ ...row, range: `${format(row.from_a)} to ${format(row.to_a)} ${unit}` }));
    table(byId("pair-regions"), regions, { range: "Previous command", demand: "Demand", ...both }, isWorse);
    table(byId("pair-vehicles"), pair.worst_vehicles, { vehicle_id: "Vehicle", ...both }, isWorse);
  }

  function showApplied([applied]) {
    const rows = [{ ...applied }];
    table(byId("applied"), rows, {
      label_share: "Share judged",
      active_samples: "Active samples",
      applied_rmse_a: `RMSE (${unit})`,
      applied_p99_a: `99th percentile (${unit})`,
      applied_worst_a: `Worst (${unit})`,
      ...byConstraint(rows),
      stalls: "Stalls",
    });
  }

  function showVehicles(rows) {
    const versions = [...new Set(rows.map((row) => row.version))].sort((a, b) => a - b);
    const showWorst = (version) => {
      const worst = rows.filter((row) => row.version === version).sort((a, b) => b.proposal_rmse_a - a.proposal_rmse_a);
      table(byId("vehicles"), worst.slice(0, WORST_VEHICLES), { vehicle_id: "Vehicle", ...tracking, proposal_violations: "Violations" });
    };
    choice("vehicles-model", versions, modelName, showWorst, versions.length - 1);
  }

  function showEpisodes(episodes) {
    const nameOf = ({ of, kind, measure, size, vehicle_id, time_s }) =>
      `${of}: ${kind === "gap" ? `gap of ${format(size)} ${unit}` : `${measure} violated by ${format(size)}`}, ${vehicle_id} at ${time_s} s`;
    const newest = Math.max(...episodes.map((episode) => episode.version ?? -1));
    const first = episodes.findIndex((episode) => (episode.version ?? -1) === newest);
    choice("episode", episodes, nameOf, (episode) => Charts.episode(byId("episode-trace"), episode), first);
  }

  function show(figures) {
    section("by-model", figures.models, (models) => {
      showGaps(models);
      showModels("models", models.map(named), { model: "Model", samples: "Samples served", label_share: "Labelled" });
    });
    section("by-pair", figures.comparisons, (pairs) => {
      const nameOf = (pair) => `${modelName(pair.version)} beside ${modelName(pair.in_service_version)} in service`;
      const newest = Math.max(...pairs.map((pair) => pair.version));
      choice("pair", pairs, nameOf, showComparison, pairs.findIndex((pair) => pair.version === newest));
    });
    section("by-applied", figures.applied.labelled_samples > 0 ? [figures.applied] : [], showApplied);
    section("by-window", figures.windows, (rows) => {
      byId("window-length").textContent = format(figures.window_s);
      Charts.byModel(byId("windows-nominal"), rows, figures.window_s, "nominal_rmse_a", `Nominal RMSE (${unit})`, modelName);
      Charts.byModel(byId("windows-proposal"), rows, figures.window_s, "proposal_rmse_a", `Proposal RMSE (${unit})`, modelName);
    });
    section("by-worst-vehicle", figures.vehicles, showVehicles);
    section("by-episode", figures.episodes, showEpisodes);
  }

  return { show };
})();
