/* Builds parts of the page. Data only ever becomes text nodes, never markup. */
globalThis.Page = (() => {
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
  const utc = (time) => time?.replace("T", " ").replace("Z", "");

  /* The rest of each key that begins with a prefix. */
  const suffixes = (row, prefix) =>
    Object.keys(row)
      .filter((key) => key.startsWith(prefix))
      .map((key) => key.slice(prefix.length));

  /* A column that is worked out from its row. */
  const column = (heading, cell, meaning = "", kind = "") => ({ heading, cell, meaning, kind });

  const toneOf = ({ kind }, value) => (kind === "prevented" || value > 0 ? (kind ?? "") : "");

  function valuesOf(rows, key, { cell }) {
    if (cell) return rows.map(cell);
    if (rows.length > 0 && !rows.some((row) => key in row)) Data.missing(key);
    const values = rows.map((row) => Data.optional(row, key));
    return key === "label_share" ? values.map(percent) : values;
  }

  /*
   * Fills a box with a table, and the meanings of its headings below it. `columns` maps a row's keys to
   * headings, terms or columns. Rows for which `standsOut` holds are amber.
   */
  function table(box, rows, columns, standsOut = () => false) {
    const scrolled = box.firstElementChild?.scrollLeft ?? 0;
    box.replaceChildren();
    const element = add(add(box, "div", "", "scroll"), "table");
    const head = add(element, "tr");
    const lines = rows.map((row) => add(element, "tr", "", standsOut(row) ? "stands-out" : ""));
    const meanings = add(box, "dl", "", "meanings");
    for (const [key, given] of Object.entries(columns)) {
      const spec = typeof given === "string" ? { heading: given } : given;
      const values = valuesOf(rows, key, spec);
      const isText = values.some((value) => typeof value === "string" && !/^([\d.,]+( %|, up to .*)?|–)$/.test(value));
      const style = isText ? "text" : key.startsWith("paper_") ? "paper" : "";
      add(head, "th", spec.heading, `${style} ${toneOf(spec, 0)}`.trim());
      values.forEach((value, i) => {
        add(lines[i], "td", format(value), `${style} ${toneOf(spec, value)}`.trim());
      });
      if (spec.meaning) {
        const entry = add(meanings, "div");
        add(entry, "dt", spec.heading, toneOf(spec, 0));
        add(entry, "dd", spec.meaning);
      }
    }
    box.firstElementChild.scrollLeft = scrolled;
    return element;
  }

  function tiles(box, figures, terms) {
    box.replaceChildren();
    for (const [key, term] of Object.entries(terms)) {
      const value = term.cell ? term.cell(figures) : figures[key];
      const tile = add(box, "div", "", "tile");
      add(tile, "b", format(value), toneOf(term, value));
      add(tile, "span", term.heading);
      add(tile, "small", term.meaning);
    }
  }

  /* The vehicles' own come first. The governor has none to show where it governs no vehicle. */
  function safetyTerms(figures) {
    const governsNone = figures.samples_decided > 0 && figures.samples_ungoverned === figures.samples_decided;
    return Terms.pick(
      "applied_violations",
      ...(figures.doubtful_violations > 0 ? ["doubtful_violations"] : []),
      ...(governsNone && figures.command_violations === 0 ? [] : ["command_violations"]),
      "samples_rejected",
      "dead_letters",
      "samples_supervised",
    );
  }

  function noteUngoverned(element, figures) {
    element.hidden = figures.samples_ungoverned === 0;
    element.textContent = `${format(figures.samples_ungoverned)} samples are of vehicles that fleetgov does not govern, so their violations are their own. To see what the governor would have done, run "fleetgov compare" on their log.`;
  }

  /* A command in quotes is set as code. */
  function sentence(element, text) {
    text.split(/'(fleetgov [^']*)'/).forEach((part, i) => {
      if (i % 2 === 1) add(element, "code", part);
      else element.append(part);
    });
  }

  function verdict(answers) {
    byId("verdict").replaceChildren();
    for (const answer of answers) {
      const card = add(byId("verdict"), "section", "", `answer ${answer.tone}`);
      add(card, "h2", answer.question);
      add(card, "strong", answer.reply, answer.tone);
      for (const finding of answer.findings)
        sentence(add(card, "p", "", finding.tone === "act" ? "task" : ""), finding.text);
    }
  }

  /* Each group has a title and bars. A bar has a name, a value and a colour. All share one scale. */
  function bars(box, groups) {
    box.replaceChildren();
    const widest = Math.max(1e-9, ...groups.flatMap((group) => group.bars.map((bar) => bar.value ?? 0)));
    for (const group of groups) {
      add(box, "h3", group.title);
      for (const { name, value, colour } of group.bars) {
        add(box, "span", name);
        const cell = add(box, "span");
        const width = `calc((100% - 84px) * ${(value ?? 0) / widest})`;
        Object.assign(add(cell, "span", "", "bar").style, { width, background: colour });
        cell.append(`${format(value)} ${Data.unit}`);
      }
    }
  }

  /* Fills a drop-down list, and shows the chosen item now and after each change. */
  function choice(id, items, nameOf, show, first = 0) {
    const select = byId(id);
    for (const item of items) add(select, "option", nameOf(item));
    select.selectedIndex = first;
    select.addEventListener("change", () => show(items[select.selectedIndex]));
    show(items[first]);
  }

  /* Shows a section and fills it, if it has any rows. */
  function section(id, rows, fill) {
    byId(id).hidden = rows.length === 0;
    if (rows.length > 0) fill(rows);
  }

  return {
    byId,
    add,
    format,
    percent,
    utc,
    suffixes,
    column,
    table,
    tiles,
    safetyTerms,
    noteUngoverned,
    verdict,
    bars,
    choice,
    section,
  };
})();
