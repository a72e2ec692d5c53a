/* Plots a fitted compressor map over the supplier's points. */
(() => {
  const { byId, add, format } = Page;
  const { data, colour } = Charts;
  const lines = data.speed_lines;
  // One path for all speed lines, with a break after each.
  const joined = (column) => lines.flatMap((line) => [...line[column], null]);

  byId("verdict").textContent = data.verdict;
  data.warnings.forEach((line) => add(byId("warnings"), "li", line));
  byId("speeds").textContent = `From the lowest, the lines are at ${lines.map((line) => format(line.rpm)).join(", ")} rpm.`;
  const paths = [
    { name: "fitted speed lines", stroke: colour.command, flow_g_s: joined("flow_g_s"), pressure_ratio: joined("pressure_ratio"), isBackdrop: true },
    { name: "the table's points", stroke: colour.label, ...data.points, isDots: true },
  ];
  Charts.compressorMap(byId("map"), paths, data, 560);
})();
