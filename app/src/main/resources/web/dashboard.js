/* Asks for the chosen view's figures again and again, and says when they are no longer new. */
(() => {
  const { byId, format, utc } = Page;
  const INTERVAL_MS = 2000;
  const PATIENCE_MS = 15000;
  const views = { fleet: FleetView, vehicle: VehicleView, models: ModelsView, dataset: DatasetView };

  const drawn = new Map();
  let request = null;
  let timer = null;
  let vehicleHash = "#vehicle";

  function route() {
    const [, name, query] = location.hash.match(/^#?([^?]*)\??(.*)$/s);
    return { name: Object.hasOwn(views, name) ? name : "fleet", query: new URLSearchParams(query) };
  }

  const duration = (seconds) =>
    seconds < 120
      ? `${Math.round(seconds)} s`
      : seconds < 7200
        ? `${Math.round(seconds / 60)} minutes`
        : `${format(Math.round(seconds / 3600))} hours`;

  /* Drawing the same again would undo a zoom or a selection. */
  function drawIfNew(part, content, draw) {
    const text = JSON.stringify(content);
    if (drawn.get(part) !== text) draw();
    drawn.set(part, text);
  }

  function showLink(state, words) {
    Object.assign(byId("link"), { className: state, textContent: words });
    document.body.classList.toggle("stale", state === "lost");
  }

  function show({ name, query }, { status, verdict, view }) {
    for (const each of document.querySelectorAll(".view")) each.hidden = each.id !== `view-${name}`;
    const whose = name === "vehicle" && "vehicle_id" in view ? `Vehicle ${view.vehicle_id}` : "The fleet";
    const when = status.span_end
      ? `the ${duration(status.span_s)} up to ${utc(status.span_end)} UTC`
      : `the last ${duration(status.span_s)}`;
    byId("span").textContent = `${whose}, in ${when}`;
    document.body.classList.toggle("reading", ["starting", "catching_up"].includes(status.phase));
    drawIfNew("verdict", verdict, () => Page.verdict(verdict));
    drawIfNew("view", [location.hash, view], () => views[name].show(view, status, query));
    if (name === "fleet") FleetView.showNow(view, status);
    if (!status.kafka_connected) showLink("lost", "no Kafka");
    else if (byId("paused").checked) showLink("", "paused");
    else showLink("live", "live");
  }

  async function refresh() {
    clearTimeout(timer);
    request?.abort();
    const own = new AbortController();
    request = own;
    const asked = route();
    if (asked.name === "fleet") asked.query.set("search", byId("search").value.trim());
    let answer = null;
    const giveUp = setTimeout(() => own.abort(), PATIENCE_MS);
    try {
      const response = await fetch(`api/${asked.name}?${asked.query}`, { signal: own.signal });
      answer = response.ok ? Data.parse(await response.text()) : null;
    } catch {
      // No answer is a state of the page, and is shown below.
    }
    clearTimeout(giveUp);
    if (request !== own) return;
    if (!byId("paused").checked) timer = setTimeout(refresh, INTERVAL_MS);
    byId("no-server").hidden = answer !== null;
    if (answer) show(asked, answer);
    else showLink("lost", "disconnected");
  }

  function navigate() {
    const { name, query } = route();
    if (name === "vehicle" && query.has("id")) vehicleHash = location.hash;
    if (query.has("list")) byId("by-trouble").open = true;
    for (const link of document.querySelectorAll("nav a")) {
      if (link.hash.startsWith("#vehicle")) link.href = vehicleHash;
      link.ariaCurrent = link.hash.startsWith(`#${name}`) ? "page" : null;
    }
    scrollTo(0, 0);
    refresh();
  }

  addEventListener("hashchange", navigate);
  byId("search").addEventListener("input", refresh);
  byId("paused").addEventListener("change", refresh);
  navigate();
})();
