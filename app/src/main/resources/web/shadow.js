/* The report's tables of models: by version, side by side, by vehicle and time, and at their worst. */
globalThis.Shadow = (() => {
  const { byId, format, percent, column, table, choice, section } = Page;
  const { term, pick, modelName } = Terms;
  const { unit } = Data;
  const WORST_VEHICLES = 12;

  const tracking = pick(
    "active_samples",
    "command_rmse_a",
    "proposal_rmse_a",
    "proposal_mean_a",
    "proposal_p99_a",
    "proposal_worst_a",
    "nominal_rmse_a",
    "stalls",
  );

  /* A column of count and depth for each constraint. */
  function byConstraint(row, heading, kind) {
    const columns = Page.suffixes(row, "deepest_").map((key) => {
      const constraint = Terms.constraint(key);
      const cell = (each) =>
        each[`violations_${key}`] === 0
          ? "0"
          : `${format(each[`violations_${key}`])}, up to ${format(each[`deepest_${key}`])}${constraint.unit}`;
      return [`of_${key}`, column(`${heading} ${constraint.name}`, cell, "", kind)];
    });
    return Object.fromEntries(columns);
  }

  function showModels(prefix, rows, more) {
    const model = FleetParts.model();
    table(byId(`${prefix}-tracking`), rows, { model, ...tracking, ...more });
    table(byId(`${prefix}-guard`), rows, {
      model,
      ...pick("proposal_violations", "deep_violations"),
      ...byConstraint(rows[0], "Would have caused", "prevented"),
      ...pick("corrections", "fallbacks", "predictions_per_decision"),
    });
  }

  function showComparison(pair) {
    const [own, serving] = [modelName(pair.version), modelName(pair.in_service_version)];
    byId("pair-share").textContent = `This rests on ${percent(pair.label_share)} of the samples decided meanwhile.`;
    showModels(
      "pair",
      [
        { ...pair.model, version: pair.version },
        { ...pair.in_service, version: pair.in_service_version },
      ],
      {},
    );
    const both = {
      active_samples: "Samples compared",
      proposal_rmse_a: `Proposal's gap (${unit}), ${own}`,
      in_service_rmse_a: `The same, ${serving}`,
      violations: term(`Caught by the guard, ${own}`, "", "prevented"),
      in_service_violations: term(`The same, ${serving}`, "", "prevented"),
    };
    const isWorse = (row) => row.proposal_rmse_a > row.in_service_rmse_a || row.violations > row.in_service_violations;
    const range = column("Previous command", (row) => `${format(row.from_a)} to ${format(row.to_a)} ${unit}`);
    table(byId("pair-regions"), pair.regions, { range, demand: "Demand", ...both }, isWorse);
    table(byId("pair-vehicles"), pair.worst_vehicles, { vehicle_id: "Vehicle", ...both }, isWorse);
  }

  function showApplied(rows) {
    table(byId("applied"), rows, {
      ...pick("label_share", "active_samples"),
      applied_rmse_a: term(`Gap (${unit})`, "The root mean square distance from the exact governor's command."),
      applied_p99_a: `99 % within (${unit})`,
      applied_worst_a: `Widest gap (${unit})`,
      predicted_violations: term(
        "Risky commands",
        "A prediction says that each would break a limit if it were held. The vehicle may have changed it in time.",
        "watch",
      ),
      ...byConstraint(rows[0], "Risk of", ""),
      ...pick("stalls"),
    });
  }

  function showVehicles(rows) {
    const versions = [...new Set(rows.map((row) => row.version))].sort((a, b) => a - b);
    const showWorst = (version) => {
      const worst = rows.filter((row) => row.version === version).sort((a, b) => b.proposal_rmse_a - a.proposal_rmse_a);
      table(byId("vehicles"), worst.slice(0, WORST_VEHICLES), {
        vehicle_id: "Vehicle",
        ...tracking,
        ...pick("proposal_violations"),
      });
    };
    choice("vehicles-model", versions, modelName, showWorst, versions.length - 1);
  }

  function episodeName({ version, kind, measure, size, vehicle_id: id, time_s: timeS }) {
    const constraint = Terms.constraint(measure);
    const danger = `${constraint.name} by ${format(size)}${constraint.unit}`;
    const risk = version === null ? `risked ${danger}` : `would have caused ${danger} without the guard`;
    const who = version === null ? "The applied command" : `The proposal with ${modelName(version)}`;
    return `${who} ${kind === "gap" ? `was ${format(size)} ${unit} off` : risk}: ${id} at ${timeS} s`;
  }

  function showEpisodes(episodes) {
    const newest = Math.max(...episodes.map((episode) => episode.version ?? -1));
    const first = episodes.findIndex((episode) => (episode.version ?? -1) === newest);
    choice("episode", episodes, episodeName, (episode) => Charts.episode(byId("episode-trace"), episode), first);
  }

  function show(figures) {
    section("by-model", figures.models, (models) =>
      showModels("models", models, pick("no_network_nominal_rmse_a", "samples", "label_share")),
    );
    section("by-pair", figures.comparisons, (pairs) => {
      const nameOf = (pair) => `${modelName(pair.version)} beside ${modelName(pair.in_service_version)} in service`;
      const newest = Math.max(...pairs.map((pair) => pair.version));
      choice(
        "pair",
        pairs,
        nameOf,
        showComparison,
        pairs.findIndex((pair) => pair.version === newest),
      );
    });
    section("by-applied", figures.applied.labelled_samples > 0 ? [figures.applied] : [], showApplied);
    section("by-window", figures.windows, (rows) => {
      byId("window-length").textContent = format(figures.window_s);
      FleetParts.gapsOverTime(rows, figures.window_s);
    });
    section("by-worst-vehicle", figures.vehicles, showVehicles);
    section("by-episode", figures.episodes, showEpisodes);
  }

  return { show };
})();
