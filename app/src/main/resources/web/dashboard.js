/* Asks for the chosen view's figures again and again, and says when they cannot be trusted. */
(() => {
  const { byId, add, format, utc } = Page;
  const INTERVAL_MS = 2000;
  const PATIENCE_MS = 15000;
  const FAR_BEHIND_FRAMES = 2000;
  const IDLE_S = 30;

  let request = null;
  let timer = null;
  let drawn = "";
  let vehicleHash = "#vehicle";

  function route() {
    const [, name, query] = location.hash.match(/^#?([^?]*)\??(.*)$/s);
    return { name: Object.hasOwn(Views.show, name) ? name : "fleet", query: new URLSearchParams(query) };
  }

  const duration = (seconds) =>
    seconds < 120 ? `${Math.round(seconds)} s` : seconds < 7200 ? `${Math.round(seconds / 60)} minutes` : `${format(Math.round(seconds / 3600))} hours`;

  const isReading = (status) => ["starting", "catching_up"].includes(status.phase);

  /* Each is a text, and whether it is an alarm. */
  function noticesOf(status) {
    if (!status.kafka_connected) return [["Kafka does not answer. These figures are from before, and go on when it is back.", true]];
    const idleS = (Date.parse(status.now) - Date.parse(status.span_end)) / 1000;
    const reading = isReading(status);
    return [
      status.phase === "no_topics" && ["This cluster has no fleetgov topics yet. Any service makes them.", false],
      reading && ["The recent decisions are still being read, so these figures are not complete.", false],
      !reading && status.frames_unread > FAR_BEHIND_FRAMES && [`The dashboard is ${format(status.frames_unread)} frames behind, so these figures are not complete.`, true],
      status.governor_threads === 0 && status.frames_waiting > 0 && [`No governor is running, and ${format(status.frames_waiting)} frames are waiting.`, true],
      status.unreadable_records > 0 && [`${format(status.unreadable_records)} records are left out: they are damaged, or not of the plant ${status.plant} with these parameters.`, true],
      idleS > IDLE_S && [`Nothing has been decided for ${duration(idleS)}. The figures end where the decisions do.`, false],
    ].filter(Boolean);
  }

  function showLink(state, words, notices) {
    Object.assign(byId("link"), { className: state, textContent: words });
    document.body.classList.toggle("stale", state === "lost");
    if (byId("notices").textContent !== notices.map(([text]) => text).join("")) {
      byId("notices").replaceChildren();
      notices.forEach(([text, alarm]) => add(byId("notices"), "p", text, alarm ? "bad" : ""));
    }
  }

  function show({ name, query }, { status, view }) {
    document.querySelectorAll(".view").forEach((each) => (each.hidden = each.id !== `view-${name}`));
    const span = status.span_end ? `The ${duration(status.span_s)} up to ${utc(status.span_end)} UTC` : `The last ${duration(status.span_s)}`;
    document.querySelectorAll(".span").forEach((each) => (each.textContent = span));
    document.body.classList.toggle("reading", isReading(status));
    if (name === "fleet") Views.fleetNow(view, status);
    // Drawing the same again would undo a zoom or a selection.
    const content = JSON.stringify([location.hash, innerWidth, view]);
    if (content !== drawn) Views.show[name](view, status, query);
    drawn = content;
    const [state, words] = !status.kafka_connected ? ["lost", "no Kafka"] : byId("paused").checked ? ["", "paused"] : ["live", "live"];
    showLink(state, words, noticesOf(status));
  }

  async function refresh() {
    clearTimeout(timer);
    request?.abort();
    const own = (request = new AbortController());
    const asked = route();
    if (asked.name === "fleet") asked.query.set("search", byId("search").value.trim());
    let answer = null;
    const giveUp = setTimeout(() => own.abort(), PATIENCE_MS);
    try {
      const response = await fetch(`api/${asked.name}?${asked.query}`, { signal: own.signal });
      answer = response.ok ? await response.json() : null;
    } catch {
      // No answer is a state of the page, and is shown below.
    }
    clearTimeout(giveUp);
    if (request !== own) return;
    if (!byId("paused").checked) timer = setTimeout(refresh, INTERVAL_MS);
    if (answer) show(asked, answer);
    else showLink("lost", "disconnected", [["The dashboard's server does not answer. These figures are from before, and go on when it is back.", true]]);
  }

  function navigate() {
    const { name, query } = route();
    if (name === "vehicle" && query.has("id")) vehicleHash = location.hash;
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
