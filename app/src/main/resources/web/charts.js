/* Charts of one vehicle's trace, on uPlot. Each function draws into a box and returns its plot. */
const Charts = (() => {
  const colour = {
    demand: "#9aa3b0",
    command: "#0b63c5",
    label: "#e08600",
    nominal: "#8246af",
    limit: "#c0281f",
    choke: "#00796b",
  };
  const grid = { stroke: "#eceff3", width: 1 };
  const axis = (label) => ({ label, grid, ticks: grid, labelFont: "13px system-ui, sans-serif" });
  const line = (label, stroke, more) => ({ label, stroke, width: 1.5, points: { show: false }, ...more });
  const limit = (label, stroke) => line(label, stroke, { dash: [7, 5] });
  const extent = (values) =>
    values.reduce(([min, max], v) => [Math.min(min, v), Math.max(max, v)], [Infinity, -Infinity]);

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
        const name = versionName(trace.version[i]);
        const raised = x < textEnd; // Above the name before, where that is in the way.
        if (i > from) ctx.fillRect(x, bbox.top, scale, bbox.height);
        ctx.fillText(name, x, bbox.top - (raised ? 15 : 2) * scale);
        if (!raised) textEnd = x + ctx.measureText(name).width + 6 * scale;
      }
    }
    ctx.restore();
  }

  function versionName(version) {
    return version === 0 ? "no model" : `model ${version}`;
  }

  function overTime(box, trace, height, yLabel, series, columns) {
    const options = {
      width: box.clientWidth,
      height,
      padding: [30, 12, 0, 0],
      cursor: { sync: { key: "trace" } },
      scales: { x: { time: false } },
      axes: [axis("Time (s)"), axis(yLabel)],
      series: [{ label: "time" }, ...series],
      hooks: { draw: [(plot) => markVersions(plot, trace)] },
    };
    return new uPlot(options, [trace.time_s, ...columns], box);
  }

  function currents(box, trace) {
    const series = [
      line("demand", colour.demand),
      line("command", colour.command, { width: 2.5 }),
      line("label", colour.label, { dash: [4, 4] }),
    ];
    return overTime(box, trace, 320, "Current (A)", series, [trace.demand_a, trace.command_a, trace.label_a]);
  }

  function nominalGap(box, trace) {
    const gap = trace.nominal_a.map((nominal, i) => nominal - trace.label_a[i]);
    return overTime(box, trace, 210, "Gap (A)", [line("nominal − label", colour.nominal)], [gap]);
  }

  function oxygen(box, trace, limits) {
    const series = [line("ratio", colour.command), limit("starvation limit", colour.limit)];
    const floor = trace.time_s.map(() => limits.min_oxygen_ratio);
    return overTime(box, trace, 250, "Ratio", series, [trace.oxygen_ratio, floor]);
  }

  /* The path doubles back, which uPlot's own lines cannot, so it is traced point by point. */
  function operatingPath(plot, trace) {
    const stroke = new Path2D();
    trace.flow_g_s.forEach((flow, i) =>
      stroke.lineTo(plot.valToPos(flow, "x", true), plot.valToPos(trace.pressure_ratio[i], "y", true)));
    return { stroke };
  }

  function compressorMap(box, trace, limits) {
    const [minFlow, maxFlow] = extent(trace.flow_g_s);
    const [minRatio, maxRatio] = extent(trace.pressure_ratio);
    const flows = [Math.min(25, minFlow - 3), Math.max(95, maxFlow + 3)];
    const along = ({ slope, offset }) => flows.map((flow) => slope * flow + offset);
    const options = {
      width: box.clientWidth,
      height: 420,
      cursor: { show: false },
      legend: { live: false },
      scales: {
        x: { time: false },
        y: { range: [Math.min(1, minRatio - 0.1), Math.max(3.4, maxRatio + 0.1)] },
      },
      axes: [axis("Compressor flow (g/s)"), axis("Pressure ratio")],
      series: [
        {},
        line("operating path", colour.command, { paths: (plot) => operatingPath(plot, trace) }),
        limit("surge line (stay right of it)", colour.limit),
        limit("choke line (stay above it)", colour.choke),
      ],
    };
    return new uPlot(options, [flows, [minRatio, maxRatio], along(limits.surge), along(limits.choke)], box);
  }

  return { colour, versionName, currents, nominalGap, oxygen, compressorMap };
})();
