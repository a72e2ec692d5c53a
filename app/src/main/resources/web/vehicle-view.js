/* The dashboard's view of one vehicle. */
globalThis.VehicleView = (() => {
  const { byId, utc } = Page;
  const link = (id, more = {}) => `#vehicle?${new URLSearchParams({ id, ...more })}`;
  let charted = null;

  function show(view, _status, query) {
    const id = query.get("id");
    const found = "vehicle_id" in view;
    byId("vehicle-empty").hidden = found;
    byId("vehicle-found").hidden = !found;
    byId("vehicle-missing").textContent = id ? `${id} has not been heard in this time` : "No vehicle is chosen";
    if (!found) return;

    Page.tiles(byId("vehicle-counts"), view, {
      ...Terms.pick("samples_decided"),
      ...Page.safetyTerms(view),
      ...Terms.pick("samples_held", "proposal_rmse_a"),
    });
    const atUnsafe = view.at_unsafe;
    byId("vehicle-name").textContent = `Demand and command of ${id}`;
    Object.assign(byId("vehicle-switch"), {
      hidden: !view.has_unsafe,
      href: link(id, { at: atUnsafe ? "latest" : "unsafe" }),
      textContent: atUnsafe ? "Show the latest samples" : "Show the last violation or hold",
    });
    const trace = view.trace?.vehicles[0];
    const keepsCharts = view.trace === null && charted === query.toString();
    byId("vehicle-charts").hidden = !trace && !keepsCharts;
    const what = atUnsafe ? "the samples around its last violation or held command" : "its latest samples";
    const shown = `These are ${what}, in its own time. The exact governor is the costly reference. Pause to zoom in by dragging.`;
    const lack =
      view.trace === null ? "Kafka has not answered with its samples." : "None of its recent samples could be decided.";
    byId("vehicle-note").textContent = `${trace ? shown : lack} It was last seen at ${utc(view.last_seen)} UTC.`;
    if (trace) {
      FleetParts.vehicle(trace, view.trace);
      charted = query.toString();
    }
  }

  return { show, link };
})();
