/* The dashboard's view of the whole fleet. */
globalThis.FleetView = (() => {
  const { byId, add, format, column, table, utc, section } = Page;
  const { colour } = Charts;
  const LETTER_ROWS = 5;
  let hadTrouble = false;
  const clock = (time) => utc(time).slice(11);

  function showTrouble(view) {
    const element = table(byId("trouble"), view.vehicles, {
      vehicle_id: "Vehicle",
      model: column("Runs", (row) => (row.version === null ? "–" : Terms.modelName(row.version))),
      last_seen: column("Last seen (UTC)", (row) => clock(row.last_seen)),
      ...Terms.pick(
        "samples_decided",
        "applied_violations",
        "command_violations",
        "samples_rejected",
        "dead_letters",
        "samples_supervised",
        "samples_costly",
        "samples_held",
      ),
      samples_overruled: Terms.term("Corrected by the guard", "Proposals that the guard replaced with a safe command."),
      ...Terms.pick("proposal_rmse_a"),
    });
    view.vehicles.forEach(({ vehicle_id: id }, i) => {
      const cell = element.rows[i + 1].cells[0];
      cell.replaceChildren();
      Object.assign(add(cell, "a", id), { href: VehicleView.link(id), title: id });
    });
    const capped = view.vehicles_capped ? " The fleet has more vehicles than are listed; the totals include them." : "";
    byId("shown").textContent =
      view.vehicles.length === 0
        ? "No vehicle's id contains that."
        : `${view.vehicles.length} of ${format(view.vehicles_matching)}.${capped}`;
  }

  function showLetters(view) {
    byId("letter-reasons").textContent = view.dead_letter_reasons
      .map((row) => `${format(row.records)} ${row.reason}`)
      .join(", ");
    const columns = {
      id: "Id",
      time: column("Time (UTC)", (row) => clock(row.time)),
      reason: "Reason",
      key: "Vehicle",
      detail: "Detail",
    };
    table(byId("letters"), view.latest_letters.slice(0, LETTER_ROWS), columns);
  }

  function show(view, status) {
    const isEmpty = view.vehicles_heard + view.dead_letters === 0;
    byId("fleet-empty").hidden = !isEmpty;
    byId("by-count").hidden = isEmpty;
    section("by-time", view.throughput, (rows) => {
      byId("slot").textContent = `A point covers ${status.slot_s} s. What the guard catches does no harm.`;
      Charts.history(byId("incidents"), rows, "start", "Samples", {
        proposal_violations: ["caught by the guard", colour.prevented],

        applied_violations: ["past a limit", view.applied_violations > 0 ? colour.act : colour.limit],
      });
      Charts.history(byId("throughput"), rows, "start", "Samples a second", {
        samples_per_s: ["decided", colour.command],
      });
    });
    section("by-letters", view.latest_letters, () => showLetters(view));
    byId("by-trouble").hidden = view.vehicles_heard === 0;
    showTrouble(view);
    // The verdict names vehicles then, and this list leads to them.
    const hasTrouble =
      view.applied_violations + view.command_violations + view.samples_supervised + view.dead_letters > 0;
    if (hasTrouble && !hadTrouble) byId("by-trouble").open = true;
    hadTrouble = hasTrouble;
    Page.tiles(byId("fleet-counts"), view, {
      ...Terms.pick("vehicles_heard", "samples_decided"),
      ...Page.safetyTerms(view),
    });
    Page.noteUngoverned(byId("ungoverned"), view);
  }

  /* These change from one moment to the next, and need no chart drawn again. */
  function showNow(view, status) {
    const rate = status.kafka_connected && status.phase === "live" ? Math.round(view.samples_per_s) : null;
    byId("fleet-now").textContent =
      `Now ${format(rate)}, by ${format(status.governor_threads)} governor threads, with ${format(status.frames_waiting)} frames (batches) waiting.`;
  }

  return { show, showNow };
})();
