/* Fills the study's page from its embedded data. */
(() => {
  const { byId, add, format, table, choice } = Page;
  const { colour } = Charts;
  const { axis, valueAxis, line, dotted, limit, draw, overTime, pathOf } = Charts.parts;
  const data = Data.embedded;
  const { figures, drives } = data;

  const violations = "Samples past a limit";
  const safety = {
    violations,
    lowest_oxygen_ratio: "Lowest oxygen ratio",
    peak_surge_pa: "Peak surge (Pa)",
  };
  const governor = { governor: "Governor" };
  const network = { dataset: "Network" };
  const rmse = { rmse_a: "RMSE (A)" };
  const paperRmse = { paper_rmse_a: "Paper" };
  const paperViolates = { paper_violates: "Violates in the paper" };
  const bounds = {
    starvation_bound: "Starvation bound",
    paper_starvation_bound: "Paper",
    surge_bound: "Surge bound",
    paper_surge_bound: "Paper",
  };
  const stalling = { longest_stall_s: "Longest stall (s)", ...rmse, violations };
  const captions = {
    ungoverned: { ...governor, samples: "Samples", ...safety, peak_choke_pa: "Peak choke (Pa)", ...paperViolates },
    datasets: {
      dataset: "Dataset",
      samples: "Samples",
      active_samples: "Active",
      hidden_units: "Units",
      ...rmse,
      ...paperRmse,
      active_rmse_a: "On active samples",
      unseen_rmse_a: "On unseen ones",
      command_output_rmse_a: "Command as output: RMSE",
      command_output_unseen_rmse_a: "On unseen ones",
    },
    nn_rg: { ...network, ...rmse, ...safety, ...paperViolates },
    tuning: { ...network, tuning: "Tuning", ...bounds, ...rmse, ...paperRmse, violations },
    stall_by_seed: {
      seed: "Seed",
      fit_rmse_a: "Fit (A)",
      starvation_bound: "Starvation bound",
      surge_bound: "Surge bound",
      ...stalling,
    },
    stall: { ...governor, ...bounds, ...stalling },
    variants: {
      variant: "Variant",
      active_rmse_a: "Fit on active samples (A)",
      unseen_rmse_a: "On unseen ones",
      starvation_bound: "Starvation bound",
      surge_bound: "Surge bound",
      ...rmse,
      violations,
    },
    nine_state: {
      ...governor,
      violations,
      lowest_oxygen_ratio: "Lowest oxygen ratio",
      paper_lowest_oxygen_ratio: "Paper",
      peak_surge_pa: "Peak surge (Pa)",
      lag: "Lag",
    },
    nine_state_seeds: {
      ...governor,
      ...network,
      ...safety,
      lag: "Lag",
      worst_seed_lag: "Worst seed's",
      seeds_above_target_lag: "Seeds above 1.25",
    },
    drive_cycle: { ...governor, ...network, ...rmse, ...paperRmse, ...safety, ...paperViolates },
    execution_times: {
      ...governor,
      textbook_mean_ms: "Textbook mean",
      tuned_mean_ms: "Tuned mean",
      paper_mean_ms: "Paper",
      textbook_worst_ms: "Textbook worst",
      tuned_worst_ms: "Tuned worst",
      paper_worst_ms: "Paper",
      violations,
      ...paperViolates,
    },
    unseen: { ...network, ...governor, ...rmse, ...safety, predictions_per_decision: "Predictions a decision" },
    budgets: {
      budget: "Budget",
      network_rmse_a: "Trained network (A)",
      no_network_rmse_a: "No network (A)",
      reach_rule_rmse_a: "Reach rule (A)",
      random_weights_rmse_a: "Random weights (A)",
      prg_rmse_a: "PRG cut short (A)",
      violations: "Samples past a limit, of all five",
    },
  };

  /* The same steps of demand, met at once and through the governor. */
  function showGovernorAtWork(bare, governed) {
    const without = line("with no governor", colour.label);
    const under = line("with the governor", colour.command, { width: 2.5 });
    overTime(
      byId("work-currents"),
      bare,
      210,
      "Current (A)",
      [{ ...without, label: "demand" }, under],
      [bare.demand_a, governed.command_a],
    );
    const floor = bare.time_s.map(() => data.min_oxygen_ratio);
    overTime(
      byId("work-oxygen"),
      bare,
      250,
      "Oxygen excess ratio",
      [without, under, limit("starvation limit", colour.limit)],
      [bare.oxygen_ratio, governed.oxygen_ratio, floor],
    );
    Charts.compressorMap(
      byId("work-map"),
      [pathOf(bare, without.label, colour.label), pathOf(governed, under.label, colour.command)],
      data,
      250,
    );
  }

  /* The current, the oxygen ratio and the compressor map of whichever drive is chosen. */
  function showDrives(id, names, besidePrg) {
    const section = byId(`${id}-section`);
    add(add(add(section, "h3"), "label", "Drive: "), "select").id = `${id}-drive`;
    const currents = add(section, "div");
    const pair = add(section, "div", "", "pair");
    const [oxygen, map] = [add(pair, "div"), add(pair, "div")];
    choice(
      `${id}-drive`,
      names,
      (name) => name,
      (name) => {
        const drive = drives[name];
        const series = [line("demand", colour.demand), line("command", colour.command, { width: 2.5 })];
        const columns = [drive.demand_a, drive.command_a];
        if (besidePrg) {
          series.push(line("PRG", colour.label, { dash: [4, 4] }));
          columns.push(drives.prg.command_a);
        }
        overTime(currents, drive, 250, "Current (A)", series, columns);
        Charts.oxygen(oxygen, drive, data);
        Charts.compressorMap(map, Charts.operatingPath(drive), data, 250);
      },
    );
  }

  /* Each line is a key of the rows, its name and its colour. */
  function drawRows(box, rows, xKey, lines, options) {
    const series = [{ label: xKey }, ...lines.map(([, name, stroke]) => dotted(name, stroke))];
    const columns = [xKey, ...lines.map(([key]) => key)].map((key) => rows.map((row) => row[key]));
    draw({ ...options, series }, columns, box);
  }

  function showTimesByIterations(rows, path) {
    const lines = [
      [`${path}_prg_worst_ms`, "PRG", colour.label],
      [`${path}_mnn_worst_ms`, "MNN-RG", colour.command],
    ];
    const options = {
      height: 320,
      scales: { x: { time: false }, y: { range: (_plot, _min, max) => [0, 1.05 * max] } },
      axes: [axis("Bisection steps, L"), valueAxis(`Worst time, ${path} (ms)`)],
    };
    drawRows(byId(`by-iterations-${path}`), rows, "iterations", lines, options);
  }

  function showTrackingByBudget(rows) {
    const lines = [
      ["network_rmse_a", "bounded, trained network", colour.command],
      ["no_network_rmse_a", "bounded, no network", colour.other],
      ["reach_rule_rmse_a", "bounded, reach rule", colour.demand],
      ["prg_rmse_a", "PRG cut short", colour.label],
    ];
    const powersOfTen = (_plot, ticks) =>
      ticks.map((tick) => (tick != null && /^1e/.test(tick.toExponential(0)) ? format(tick) : ""));
    const options = {
      height: 340,
      scales: { x: { time: false }, y: { distr: 3 } },
      axes: [
        { ...axis("Predictions a decision"), incrs: [1] },
        { ...valueAxis("RMSE against the PRG (A)"), values: powersOfTen },
      ],
    };
    drawRows(byId("by-budget"), rows, "budget", lines, options);
  }

  const timed = figures.execution_times[1];
  byId("about").textContent =
    `This run took ${format(figures.wall_s)} s on ${figures.cores} cores, with Java ${figures.java}.`;
  byId("cycle-name").textContent = `${figures.cycle}, ${format(figures.drive_cycle[0].samples)} samples`;
  byId("timed").textContent =
    `${format(timed.samples)} samples, of which ${format(timed.active_samples)} are active under the PRG`;
  table(byId("findings"), figures.findings, { claim: "Claim", holds: "In this run" }, (row) => !row.holds);
  // Three digits would hide which side of 1.9 a ratio is on.
  const finer = (row) =>
    "lowest_oxygen_ratio" in row ? { ...row, lowest_oxygen_ratio: row.lowest_oxygen_ratio.toFixed(3) } : row;
  for (const [name, columns] of Object.entries(captions)) table(byId(name), figures[name].map(finer), columns);
  const holds = Object.fromEntries(figures.findings.map((row) => [row.name, row.holds]));
  for (const note of document.querySelectorAll("[data-unless]")) note.hidden = holds[note.dataset.unless];
  Page.verdict(data.verdict);
  showGovernorAtWork(drives.none, drives["comprehensive-mbar"]);

  const named = (prefix) => Object.keys(drives).filter((name) => name.startsWith(prefix));
  showDrives("ungoverned", ["none", "prg"], false);
  showDrives("nn", named("nn "), true);
  showDrives("tuning", [...named("partial-").reverse(), ...named("comprehensive-")], true);
  showDrives(
    "stall",
    figures.stall.map((row) => `stall: ${row.governor}`),
    true,
  );
  showDrives(
    "nine",
    figures.nine_state.map((row) => `nine-state ${row.governor}`),
    false,
  );
  showDrives("cycle", ["cycle"], false);
  for (const path of ["textbook", "tuned"]) showTimesByIterations(figures.time_by_iterations, path);
  showTrackingByBudget(figures.budgets);
})();
