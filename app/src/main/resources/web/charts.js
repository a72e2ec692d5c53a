/* The charts of the reports and the dashboard, on uPlot. Each function draws into a box, in place of what was there. */
globalThis.Charts = (() => {
  const { unit, optional } = Data;
  const { modelName } = Terms;
  /* Red is kept for what someone must act on. */
  const colour = {
    demand: "#9aa3b0",
    command: "#0b63c5",
    label: "#e08600",
    other: "#00796b",
    prevented: "#6b3fa0",
    limit: "#1c2430",
    act: "#c0281f",
  };
  const grid = { stroke: "#eceff3", width: 1 };
  const axis = (label) => ({
    label,
    grid,
    ticks: grid,
    size: 32,
    labelSize: 20,
    labelFont: "13px system-ui, sans-serif",
  });
  /* uPlot's own labels have three decimals at most, and little room. */
  const valueAxis = (label) => ({
    ...axis(label),
    size: 56,
    values: (_plot, ticks) => ticks.map((tick) => tick.toLocaleString("en-US", { maximumSignificantDigits: 6 })),
  });
  const line = (label, stroke, more) => ({ label, stroke, width: 1.5, points: { show: false }, ...more });
  const limit = (label, stroke) => line(label, stroke, { dash: [7, 5] });
  const extent = (values) =>
    values.reduce(([min, max], v) => [Math.min(min, v), Math.max(max, v)], [Infinity, -Infinity]);

  const modelColours = ["#e08600", "#0b63c5", "#00796b", "#5d7a00", "#7a5230"];
  const colourOf = (version) => (version ? modelColours[(version - 1) % modelColours.length] : colour.demand);

  /* A box has no width while it is folded away. */
  const widthOf = (box) => box.clientWidth || 300;
  const plots = new Map();
  const resizing = new ResizeObserver((changes) => {
    for (const { target: box } of changes) {
      const plot = plots.get(box);
      if (plot.width !== widthOf(box))
        requestAnimationFrame(() => plots.get(box).setSize({ width: widthOf(box), height: plot.height }));
    }
  });

  function draw(options, columns, box) {
    box.classList.add("chart");
    // Or the page would jump while the box is empty.
    box.style.minHeight = `${box.offsetHeight}px`;
    plots.get(box)?.destroy();
    plots.set(box, new uPlot({ width: widthOf(box), ...options }, columns, box));
    resizing.observe(box);
    // uPlot sizes itself in a microtask.
    setTimeout(() => box.style.removeProperty("min-height"));
  }

  /* A line and a name wherever another model version takes over. */
  function markVersions(plot, trace) {
    const { ctx, bbox } = plot;
    const scale = devicePixelRatio;
    const [from, to] = plot.series[0].idxs;
    ctx.save();
    ctx.font = `${12 * scale}px system-ui, sans-serif`;
    ctx.textAlign = "left";
    ctx.textBaseline = "bottom";
    ctx.fillStyle = "#1c2430";
    let textEnd = 0;
    for (let i = from; i <= to; i++) {
      if (i === from || trace.version[i] !== trace.version[i - 1]) {
        const x = plot.valToPos(trace.time_s[i], "x", true);
        const name = modelName(trace.version[i]);
        const raised = x < textEnd; // Above the name before, where that is in the way.
        if (i > from) ctx.fillRect(x, bbox.top, scale, bbox.height);
        ctx.fillText(name, x, bbox.top - (raised ? 15 : 2) * scale);
        if (!raised) textEnd = x + ctx.measureText(name).width + 6 * scale;
      }
    }
    ctx.restore();
  }

  function overTime(box, trace, height, yLabel, series, columns) {
    const options = {
      height,
      padding: ["version" in trace ? 30 : 10, 12, 0, 0],
      cursor: { sync: { key: box.closest("section, .card").id } },
      scales: { x: { time: false } },
      axes: [axis("Time (s)"), valueAxis(yLabel)],
      series: [{ label: "time" }, ...series],
      hooks: { draw: "version" in trace ? [(plot) => markVersions(plot, trace)] : [] },
    };
    draw(options, [trace.time_s, ...columns], box);
  }

  function currents(box, trace) {
    const series = [
      line("demand", colour.demand),
      line("command", colour.command, { width: 2.5 }),
      line("exact governor", colour.label, { dash: [4, 4] }),
    ];
    const columns = [trace.demand_a, trace.command_a, trace.label_a];
    if ("applied_a" in trace) {
      series.push(line("applied by the vehicle", colour.other));
      columns.push(trace.applied_a);
    }
    overTime(box, trace, 280, unit === "A" ? "Current (A)" : `Command (${unit})`, series, columns);
  }

  function nominalGap(box, trace) {
    const gap = trace.nominal_a.map((nominal, i) => (trace.label_a[i] == null ? null : nominal - trace.label_a[i]));
    overTime(box, trace, 210, `Gap (${unit})`, [line("guess less exact command", colour.other)], [gap]);
  }

  function oxygen(box, trace, limits) {
    const series = [line("ratio", colour.command), limit("starvation limit", colour.limit)];
    const floor = trace.time_s.map(() => limits.min_oxygen_ratio);
    overTime(box, trace, 260, "Oxygen excess ratio", series, [trace.oxygen_ratio, floor]);
  }

  function constraint(box, trace, name) {
    const series = [line(name, colour.command), limit("limit", colour.limit)];
    overTime(box, trace, 210, name, series, [trace[`constraint_${name}`], trace.time_s.map(() => 0)]);
  }

  /* A path doubles back, which uPlot's own lines cannot, so it is traced point by point. */
  function tracePath(plot, path) {
    const stroke = new Path2D();
    const radius = 2.5 * devicePixelRatio;
    path.flow_g_s.forEach((flow, i) => {
      if (flow == null) return;
      const [x, y] = [plot.valToPos(flow, "x", true), plot.valToPos(path.pressure_ratio[i], "y", true)];
      if (optional(path, "isDots")) {
        stroke.moveTo(x + radius, y);
        stroke.arc(x, y, radius, 0, 2 * Math.PI);
      } else if (path.flow_g_s[i - 1] == null) {
        stroke.moveTo(x, y);
      } else {
        stroke.lineTo(x, y);
      }
    });
    const clip = new Path2D();
    clip.rect(plot.bbox.left, plot.bbox.top, plot.bbox.width, plot.bbox.height);
    return { stroke, clip };
  }

  /* Each path has a name, a stroke, flow_g_s and pressure_ratio. The axes hold all that are no backdrop. */
  function compressorMap(box, paths, limits, height = 420) {
    const spanOf = (column) => extent(paths.filter((path) => !path.isBackdrop).flatMap((path) => path[column]));
    const [minFlow, maxFlow] = spanOf("flow_g_s");
    const [minRatio, maxRatio] = spanOf("pressure_ratio");
    const flows = [Math.min(25, minFlow - 3), Math.max(95, maxFlow + 3)];
    const along = ({ slope, offset }) => flows.map((flow) => slope * flow + offset);
    const options = {
      height,
      cursor: { show: false },
      legend: { live: false },
      scales: {
        x: { time: false },
        y: { range: [Math.min(1, minRatio - 0.1), Math.max(3.4, maxRatio + 0.1)] },
      },
      axes: [axis("Compressor flow (g/s)"), { ...axis("Pressure ratio"), size: 44 }],
      series: [
        {},
        ...paths.map((path) => line(path.name, path.stroke, { paths: (plot) => tracePath(plot, path) })),
        limit("surge line (stay right of it)", colour.limit),
        limit("choke line (stay above it)", colour.other),
      ],
    };
    draw(options, [flows, ...paths.map(() => [minRatio, maxRatio]), along(limits.surge), along(limits.choke)], box);
  }

  const pathOf = (trace, name, stroke) => ({
    name,
    stroke,
    flow_g_s: trace.flow_g_s,
    pressure_ratio: trace.pressure_ratio,
  });
  const operatingPath = (trace) => [pathOf(trace, "operating path", colour.command)];

  /* Lines from 0 up, over times in seconds since 1970. */
  function overClock(box, times, yLabel, series, columns) {
    const clock = (seconds) => new Date(1000 * seconds).toISOString();
    const tick = (seconds) =>
      times.at(-1) - times[0] > 86400 ? clock(seconds).slice(5, 16).replace("T", " ") : clock(seconds).slice(11, 19);
    // Ticks between two seconds would repeat a label.
    const wholeTick = (seconds) => (Number.isInteger(seconds) ? tick(seconds) : null);
    const options = {
      height: 240,
      padding: [10, 30, 0, 0],
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), "Etc/UTC"),
      scales: {
        // uPlot would give a single point years of room.
        x: { range: (_plot, min, max) => (times[0] < times.at(-1) ? [min, max] : [times[0] - 5, times[0] + 5]) },
        y: { range: (_plot, _min, max) => [0, 1.05 * max || 1] },
      },
      axes: [
        { ...axis("Time (UTC)"), space: 90, values: (_plot, ticks) => ticks.map(wholeTick) },
        { ...valueAxis(yLabel), size: 76 },
      ],
      series: [{ label: "from", value: (_plot, seconds) => (seconds == null ? "--" : tick(seconds)) }, ...series],
    };
    draw(options, [times, ...columns], box);
  }

  const dotted = (label, stroke) => line(label, stroke, { points: { show: true, size: 5, fill: stroke } });

  /* A line for each field of some rows. `lines` maps fields to their names and colours. */
  function history(box, rows, timeField, yLabel, lines) {
    const series = Object.values(lines).map(([name, stroke]) => dotted(name, stroke));
    const columns = Object.keys(lines).map((field) => rows.map((row) => row[field]));
    overClock(
      box,
      rows.map((row) => Date.parse(row[timeField]) / 1000),
      yLabel,
      series,
      columns,
    );
  }

  /* A line for each model over the windows. Where a model has no row, it is at `absent`. */
  function byModel(box, rows, windowS, field, yLabel, absent = null) {
    const startOf = (row) => Date.parse(row.start) / 1000;
    const starts = new Set(rows.map(startOf));
    // A window with no samples gets no value, which breaks the lines there.
    const times = [...new Set([...starts].flatMap((start) => [start, start + windowS]))].slice(0, -1);
    const versions = [...new Set(rows.map((row) => row.version))].sort((a, b) => a - b);
    const values = new Map(rows.map((row) => [`${startOf(row)} ${row.version}`, row[field]]));
    const series = versions.map((version) => dotted(modelName(version), colourOf(version)));
    const columns = versions.map((version) =>
      times.map((time) => (starts.has(time) ? (values.get(`${time} ${version}`) ?? absent) : null)),
    );
    overClock(box, times, yLabel, series, columns);
  }

  /* Steps from the previous command: on the scale of the currents themselves, no gap would show. */
  function episode(box, { trace, sequence, version }) {
    const governed = [
      ["nominal_a", line("network's guess", colour.other)],
      ["proposal_a", line("proposal, before the guard", colour.prevented)],
      ["command_a", line("command", colour.command, { dash: [4, 4] })],
    ];
    const lines = [
      ["label_a", line("exact governor", colour.label, { width: 3 })],
      ...(version === null ? [["applied_a", line("applied by the vehicle", colour.other)]] : governed),
    ];
    const markWorst = ({ ctx, bbox, valToPos }) => {
      ctx.save();
      ctx.fillStyle = "#1c243018";
      ctx.fillRect(valToPos(0, "x", true) - 5 * devicePixelRatio, bbox.top, 10 * devicePixelRatio, bbox.height);
      ctx.restore();
    };
    const options = {
      height: 300,
      scales: { x: { time: false } },
      axes: [axis("Samples from the worst"), valueAxis(`Step from the previous (${unit})`)],
      series: [{ label: "sample" }, ...lines.map(([, series]) => series)],
      hooks: { drawAxes: [markWorst] },
    };
    const steps = lines.map(([name]) => trace.map((point) => point[name] - point.previous_a));
    draw(options, [trace.map((point) => point.sequence - sequence), ...steps], box);
  }

  const parts = { axis, valueAxis, line, dotted, limit, draw, overTime, pathOf };
  return {
    colour,
    colourOf,
    parts,
    history,
    byModel,
    episode,
    currents,
    nominalGap,
    oxygen,
    constraint,
    compressorMap,
    operatingPath,
  };
})();
