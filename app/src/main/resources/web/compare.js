/* Fills the comparison's page from its embedded data. */
(() => {
  const { byId, add, table, choice, section, suffixes } = Page;
  const { colour, parts } = Charts;
  const { embedded: data, unit } = Data;
  const { figures } = data;
  const VEHICLE_ROWS = 50;
  const sides = [
    { key: "logged", name: "as logged", stroke: colour.label },
    { key: "governed", name: "governor", stroke: colour.command },
    { key: "best_slew", name: "best rate limiter", stroke: colour.other },
  ];

  function showSides() {
    const perConstraint = suffixes(figures.logged, "peak_").flatMap((name) => {
      const { name: plain, unit: depthUnit } = Terms.constraint(name);
      return [
        [`violations_${name}`, `Samples in ${plain}`],
        [`peak_${name}`, `Greatest depth of ${plain}${depthUnit && ` (${depthUnit.trim()})`}`],
      ];
    });
    const rows = [
      ["violations", "Samples past a limit"],
      ["doubtful_violations", "Doubtful samples"],
      ...perConstraint,
      ...("min_oxygen_ratio" in data ? [["lowest_oxygen_ratio", "Lowest oxygen excess ratio"]] : []),
      ["lag_rms_a", `Lag behind the demand (${unit}, RMS)`],
      ["undelivered_a_s", `Demand not delivered (${unit} s)`],
    ].map(([key, figure]) => ({
      figure,
      ...Object.fromEntries(sides.map((side) => [side.key, figures[side.key][key]])),
    }));
    table(byId("sides"), rows, {
      figure: "",
      logged: "What happened",
      governed: "With the governor (simulated)",
      best_slew: "With the best rate limiter (simulated)",
    });
  }

  function showVehicles(rows) {
    byId("vehicle-count").textContent =
      rows.length > VEHICLE_ROWS ? `These are the ${VEHICLE_ROWS} of ${rows.length} with the most violations.` : "";
    const captions = {
      vehicle_id: "Vehicle",
      samples: "Samples",
      logged_violations: Terms.term("Samples past a limit, as logged", "", "act"),
      governed_violations: "With the governor",
      logged_lag_a: `Lag as logged (${unit})`,
      governed_lag_a: "With the governor",
      best_slew_lag_a: "With the best limiter",
      plant_fit: "The plant's fit",
    };
    table(byId("vehicles"), rows.slice(0, VEHICLE_ROWS), captions, (row) => row.plant_fit === "poor");
  }

  function plot(box, moment, column, height, yLabel, reference, values) {
    const series = [reference, ...sides.map((side) => parts.line(side.name, side.stroke))];
    parts.overTime(box, moment, height, yLabel, series, [values, ...sides.map((side) => moment[side.key][column])]);
  }

  function showMoment(moment) {
    plot(
      byId("currents"),
      moment,
      "command_a",
      250,
      `Command (${unit})`,
      parts.line("demand", colour.demand),
      moment.demand_a,
    );
    const isAirPath = "oxygen_ratio" in moment.logged;
    const limited = isAirPath
      ? [["oxygen_ratio", "Oxygen excess ratio", data.min_oxygen_ratio]]
      : suffixes(moment.logged, "constraint_").map((name) => [`constraint_${name}`, name, 0]);
    const boxes = byId("constraints");
    for (const [i, [column, label, level]] of limited.entries()) {
      plot(
        boxes.children[i] ?? add(boxes, "div"),
        moment,
        column,
        210,
        label,
        parts.limit("limit", colour.limit),
        moment.time_s.map(() => level),
      );
    }
    byId("air-path").hidden = !isAirPath;
    if (isAirPath) {
      const paths = sides.slice(0, 2).map((side) => parts.pathOf(moment[side.key], side.name, side.stroke));
      Charts.compressorMap(byId("map"), paths, data, 490);
    }
  }

  Page.verdict(data.verdict);
  showSides();
  section("by-vehicle", data.vehicles.length > 1 ? data.vehicles : [], showVehicles);
  section("by-warning", figures.warnings, (lines) => {
    for (const line of lines) add(byId("warnings"), "li", line);
  });
  section("by-moment", data.moments, (moments) => choice("moment", moments, (moment) => moment.name, showMoment));
})();
