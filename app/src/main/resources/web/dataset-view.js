/* The dashboard's view of the dataset. */
globalThis.DatasetView = (() => {
  const { byId, format, column, utc, section } = Page;
  const { term } = Terms;
  const { colour } = Charts;

  /* A column for each fifth of the window, shaded by its rows, so that a hole shows. */
  function showCoverage(bands, strata) {
    const keyOf = ({ demand, binding }) => `${demand} ${binding}`;
    const kinds = [...new Map(strata.map((each) => [keyOf(each), each])).values()].sort((a, b) =>
      keyOf(a).localeCompare(keyOf(b)),
    );
    const rowsIn = (kind, band) =>
      strata.find((each) => keyOf(each) === keyOf(kind) && each.from_a === band.from_a)?.rows ?? 0;
    const byBand = bands.map((band, i) => [
      `band_${i}`,
      column(`${format(band.from_a)} to ${format(band.to_a)} ${Data.unit}`, (kind) => rowsIn(kind, band)),
    ]);
    const element = Page.table(byId("coverage"), kinds, {
      demand: "Demand",
      binding: column(
        "Held back by",
        (kind) => Terms.constraint(kind.binding).name,
        "The limit that kept the exact governor from meeting the demand.",
      ),
      ...Object.fromEntries(byBand),
    });
    const most = Math.max(...strata.map((stratum) => stratum.rows));
    for (const [r, kind] of kinds.entries()) {
      for (const [i, band] of bands.entries()) {
        element.rows[r + 1].cells[i + 2].style.background =
          `rgb(11 99 197 / ${0.3 * Math.sqrt(rowsIn(kind, band) / most)})`;
      }
    }
  }

  function showGrowth(view) {
    byId("dataset-answer").textContent = view.trainable
      ? "The dataset is large enough to train on"
      : "The dataset is still too small to train on";
    const short = view.trainable ? "" : ` Training needs ${view.training_needs}.`;
    byId("dataset-note").textContent =
      `A row is a sample with the exact governor's command. Version ${view.version}, of ${utc(view.created)} UTC, keeps ${format(view.rows)} rows, and may keep ${format(view.max_rows)}.${short}`;
    Charts.history(byId("rows-kept"), view.growth, "created", "Rows kept", {
      train_rows: ["training", colour.command],
      validation_rows: ["validation", colour.label],
      test_rows: ["test", colour.other],
    });
    Charts.history(byId("rows-seen"), view.growth, "created", "Rows seen", { rows_seen: ["seen", colour.command] });
  }

  function show(view) {
    byId("dataset-empty").hidden = view.growth.length > 0;
    section("by-growth", view.growth, () => showGrowth(view));
    section("by-coverage", view.growth.length > 0 ? view.training_strata : [], (strata) =>
      showCoverage(view.bands, strata),
    );
    section("by-rows", view.growth, () =>
      Page.tiles(byId("dataset-now"), view, {
        train_rows: term("Training", "Networks are fitted to these."),
        validation_rows: term("Validation", "These choose among the networks."),
        test_rows: term("Test", "These judge the one that is chosen."),
        rows_seen: term("Seen in all", "Those over the cap have been dropped."),
      }),
    );
  }

  return { show };
})();
