
const POLL_MS = 200, GOOD_FOR_MS = 1000, PATIENCE_MS = 3000, PRIMED_MS = 4000, CONFIRM_MS = 20000, NOTICE_MS = 15000;
const token = new URLSearchParams(location.search).get("token");
const page = { state: null, askedAtMs: -Infinity, askedAtUnixMs: 0, expired: false, confirmUntilMs: 0, notice: null };

// Counted from the question, as an answer may have been long on its way. A sleeping computer may stop either clock.
const ageMs = () => Math.max(performance.now() - page.askedAtMs, Date.now() - page.askedAtUnixMs);
const isLive = () => ageMs() < GOOD_FOR_MS;

function ask(method, path) {
  const headers = { Authorization: `Bearer ${token}` };
  return fetch(`/api/v1/${path}`, { method, headers, cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) });
}

// All that is left of a state once it is old: where the vehicles last were.
function withoutContact() {
  const detail = page.expired ? "It no longer accepts this page. If it was restarted, open the address that it printed."
    : page.state ? `For ${(ageMs() / 1000).toFixed(0)} s. Nothing here is live.` : "Nothing here is live.";
  const unknown = { tone: "stale", state: "Unknown", detail: "", uploadShare: null, figures: [], reasons: [], tubeS: null };
  return {
    headline: { tone: "bad", text: "No contact with the console", detail },
    alerts: [{ tone: "warn", text: "A start or a flight goes on without it. To stop one, run \"safepath abort\" or take the sticks." }],
    vehicles: data.vehicles.map(({ id }, index) => ({ ...unknown, id, positionM: page.state?.vehicles[index].positionM })),
    messages: page.state?.messages ?? [],
    hint: "",
  };
}

function show() {
  const state = isLive() ? page.state : withoutContact();
  const notices = page.notice?.untilMs > performance.now() ? [page.notice] : [];
  const confirming = state.canStart && page.confirmUntilMs > performance.now();
  document.body.classList.toggle("cut-off", !isLive());
  showPanels({ ...state, alerts: [...notices, ...state.alerts] });
  byId("actions").hidden = page.state?.underWay ?? false;
  byId("upload").disabled = !state.canUpload;
  byId("start").disabled = !state.canStart;
  byId("confirmation").hidden = !confirming;
  setText(byId("start"), confirming ? "Cancel" : "Start…");
  setText(byId("question"), state.question ?? "");
  setText(byId("hint"), state.hint);
  drawFleet(state.vehicles);
}

// A state counts as heard only once it is on show.
function take(state, asked) {
  Object.assign(page, asked, { state });
  try {
    show();
  } catch (error) {
    Object.assign(page, { state: null, askedAtMs: -Infinity });
    reportError(error);
  }
}

async function poll() {
  const asked = { askedAtMs: performance.now(), askedAtUnixMs: Date.now() };
  try {
    const response = await ask("GET", "state");
    page.expired = response.status === 403;
    if (response.ok) take(await response.json(), asked);
  } catch {
    // Silence shows as age.
  }
  setTimeout(poll, POLL_MS);
}

async function order(name, path) {
  const tell = (text) => (page.notice = { tone: "bad", text, untilMs: performance.now() + NOTICE_MS });
  page.notice = null;
  try {
    const response = await ask("POST", path);
    if (!response.ok) tell(`${name} NOT SENT. ${await response.text()}`);
  } catch {
    tell(`${name} MAY NOT HAVE BEEN SENT: the console did not answer.`);
  }
  show();
}

// Never disabled. In the air it takes two presses, since a vehicle that stops may come down in another's way.
function setUpAbort(button, label, path) {
  let primed = null;
  const rest = () => {
    clearTimeout(primed);
    primed = null;
    button.classList.remove("primed");
    button.textContent = label;
  };
  rest();
  button.onclick = () => {
    if (primed !== null || (isLive() && page.state.allOnGround)) {
      rest();
      page.confirmUntilMs = 0;
      order("ABORT", path);
    } else {
      primed = setTimeout(rest, PRIMED_MS);
      button.classList.add("primed");
      button.textContent = "Press again";
    }
  };
}

setUpAbort(byId("abort-all"), "Abort all", "abort");
for (const plan of data.vehicles) setUpAbort(addCard(plan).querySelector(".abort"), `Abort ${plan.id}`, `abort/${plan.id}`);
byId("upload").onclick = () => order("UPLOAD", "upload");
byId("start").onclick = () => {
  page.confirmUntilMs = byId("confirmation").hidden ? performance.now() + CONFIRM_MS : 0;
  show();
};
byId("confirm").onclick = () => {
  page.confirmUntilMs = 0;
  order("START", `start?seen=${page.state.stamp}`);
  show();
};
setUpMap();

// The watchdog has its own timer, so a question that hangs cannot keep an old state on show.
setInterval(() => isLive() || performance.now() < GOOD_FOR_MS || show(), POLL_MS);
document.addEventListener("visibilitychange", show);
poll();
