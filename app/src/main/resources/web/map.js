/* Plots a fitted compressor map over the supplier's points. */
(() => {
  const { byId, format } = Page;
  const { colour, parts } = Charts;
  const data = Data.embedded;
  const lines = data.speed_lines;
  // One path for all speed lines, with a break after each.
  const joined = (column) => lines.flatMap((line) => [...line[column], null]);

  Page.verdict(data.verdict);
  byId("speeds").textContent =
    `From the lowest, the lines are at ${lines.map((line) => format(line.rpm)).join(", ")} rpm.`;
  const paths = [
    {
      name: "fitted speed lines",
      stroke: colour.command,
      flow_g_s: joined("flow_g_s"),
      pressure_ratio: joined("pressure_ratio"),
      isBackdrop: true,
    },
    { ...parts.pathOf(data.points, "the table's points", colour.label), isDots: true },
  ];
  Charts.compressorMap(byId("map"), paths, data, 560);
})();
