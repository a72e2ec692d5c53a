/* The dashboard's view of the models. */
globalThis.ModelsView = (() => {
  const { byId, column, table, utc, section } = Page;
  const { term, modelName } = Terms;
  const HISTORY_ROWS = 15;
  const performance = Terms.pick(
    "active_samples",
    "command_rmse_a",
    "proposal_mean_a",
    "nominal_rmse_a",
    "stalls",
    "proposal_violations",
    "deep_violations",
    "corrections",
  );

  function showCandidates(rows) {
    const columns = {
      version: "Model",
      stage: term("Stage", "In the shadow it drives no vehicle. As the canary it drives some."),
      since: column("Since (UTC)", (row) => utc(row.since)),
      verdict: "Result",
      approval: term("Approval", "With manual, a model that has passed waits for an operator."),
      samples: "Samples",
      reason: "Reason",
    };
    table(byId("candidates"), rows, columns, (row) => row.verdict === "failed");
  }

  function showShadow(view, slotS) {
    table(byId("served"), view.served, { model: FleetParts.model(), ...performance });
    section("by-pair", view.comparisons, (pairs) => {
      const rows = pairs.toReversed().flatMap((pair) => [
        { ...pair.model, model: modelName(pair.version) },
        { ...pair.in_service, model: `beside ${modelName(pair.in_service_version)}` },
      ]);
      table(byId("pairs"), rows, { model: "Model", ...performance });
    });
    FleetParts.gapsOverTime(view.windows, slotS);
  }

  function showHistory(view) {
    byId("unchecked").hidden = view.keys_checked;
    byId("more-history").hidden = view.releases.length <= HISTORY_ROWS;
    const latest = (rows) => rows.slice(-HISTORY_ROWS).toReversed();
    table(byId("model-list"), latest(view.models), {
      version: "Model",
      state: "Stage",
      vehicles: "Vehicles",
      created: column("Made (UTC)", (row) => utc(row.created)),
      dataset_version: "Dataset version",
    });
    FleetParts.releases(byId("releases"), latest(view.releases));
  }

  function show(view, status) {
    byId("models-empty").hidden = view.releases.length > 0;
    section("by-gap", FleetParts.pairBars(view.comparisons), (groups) => Page.bars(byId("gaps"), groups));
    section("by-adoption", view.adoption_by_window, (rows) =>
      FleetParts.adoption(byId("adoption"), rows, status.slot_s),
    );
    section("by-candidate", view.candidates, showCandidates);
    section("by-shadow", view.served, () => showShadow(view, status.slot_s));
    section("by-release", view.releases, () => showHistory(view));
  }

  return { show };
})();
