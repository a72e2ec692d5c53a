/* Builds parts of the page. Data only ever becomes text nodes, never markup. */
const Page = (() => {
  const byId = (id) => document.getElementById(id);

  function add(parent, tag, text = "", className = "") {
    const element = parent.appendChild(document.createElement(tag));
    element.textContent = text;
    if (className) element.className = className;
    return element;
  }

  function format(value) {
    if (typeof value === "boolean") return value ? "yes" : "no";
    if (typeof value !== "number") return value ?? "–";
    if (Math.abs(value) >= 1e15) return value.toExponential(2);
    return value.toLocaleString("en-US", Number.isInteger(value) ? {} : { maximumSignificantDigits: 3 });
  }

  const percent = (share) => (share == null ? "–" : `${format(100 * share)} %`);

  /* The rest of each key that begins with a prefix. */
  const suffixes = (row, prefix) => Object.keys(row).filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));

  /* `captions` maps a row's fields to headings. Rows for which `isWorse` holds stand out. */
  function table(element, rows, captions, isWorse = () => false) {
    element.replaceChildren();
    const isText = (name) => rows.some((row) => typeof row[name] === "string" && !/^\d+\.\d+$/.test(row[name]));
    const classOf = (name) => (isText(name) ? "text" : name.startsWith("paper_") ? "paper" : "");
    const head = add(element, "tr");
    Object.entries(captions).forEach(([name, caption]) => add(head, "th", caption, classOf(name)));
    for (const row of rows) {
      const line = add(element, "tr", "", isWorse(row) ? "worse" : "");
      Object.keys(captions).forEach((name) =>
        add(line, "td", name === "label_share" ? percent(row[name]) : format(row[name]), classOf(name)));
    }
  }

  /* Each tile is a field, its caption, and whether it should be 0. Those that `figures` lacks are left out. */
  function tiles(box, figures, wanted) {
    box.replaceChildren();
    for (const [name, caption, shouldBeZero] of wanted.filter(([name]) => name in figures)) {
      const tile = add(box, "div", "", shouldBeZero && figures[name] > 0 ? "tile bad" : "tile");
      add(tile, "b", format(figures[name]));
      tile.append(caption);
    }
  }

  /* The vehicles' own come first. The governor has none to show where it governs no vehicle. */
  function violationTiles(figures) {
    const governsNone = figures.samples_decided > 0 && figures.samples_ungoverned === figures.samples_decided;
    return [
      ["applied_violations", "vehicles' own violations", true],
      ...(figures.doubtful_violations > 0 ? [["doubtful_violations", "doubtful violations"]] : []),
      ...(governsNone && figures.command_violations === 0 ? [] : [["command_violations", "command violations", true]]),
    ];
  }

  function noteUngoverned(element, figures) {
    element.hidden = !figures.samples_ungoverned;
    element.textContent = `${format(figures.samples_ungoverned)} samples are of vehicles that fleetgov does not govern. Their violations are their own. The shadow starts from the states that they left, so it cannot say what the governor would have done; "fleetgov compare" can.`;
  }

  const utc = (time) => time?.replace("T", " ").replace("Z", "");

  /* A vehicle's charts. `limits` are the air path's. */
  function vehicle(trace, limits) {
    Charts.currents(byId("currents"), trace);
    Charts.nominalGap(byId("nominal"), trace);
    byId("air-path").hidden = !trace.oxygen_ratio;
    if (trace.oxygen_ratio) {
      Charts.oxygen(byId("oxygen"), trace, limits);
      Charts.compressorMap(byId("map"), Charts.operatingPath(trace), limits);
    }
    const names = suffixes(trace, "constraint_");
    byId("own-plant").hidden = names.length === 0;
    const boxes = byId("constraints");
    names.forEach((name, i) => Charts.constraint(boxes.children[i] ?? add(boxes, "div"), trace, name));
  }

  /* Fills a drop-down list, and shows the chosen item now and after each change. */
  function choice(id, items, nameOf, show, first = 0) {
    const select = byId(id);
    items.forEach((item) => add(select, "option", nameOf(item)));
    select.selectedIndex = first;
    select.addEventListener("change", () => show(items[select.selectedIndex]));
    show(items[first]);
  }

  /* Shows a section and fills it, if it has any rows. */
  function section(id, rows, fill) {
    byId(id).hidden = rows.length === 0;
    if (rows.length > 0) fill(rows);
  }

  return { byId, add, format, percent, suffixes, table, tiles, violationTiles, noteUngoverned, utc, vehicle, choice, section };
})();
