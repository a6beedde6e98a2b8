// The service draws the pages. This fetches the one that the address names, keeps it fresh, and sends its forms.

const REFRESH_MILLIS = 1000;
const DEADLINE_MILLIS = 30_000;

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** Counts the visits to pages, so that a late answer for an earlier one is dropped. */
let visit = 0;

/** A request that has failed. The status is 0 if there was no answer. */
class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} method @param {string} path @param {object} [body] */
async function ask(method, path, body) {
  try {
    const response = await fetch(path, {
      method,
      headers: { Authorization: `Bearer ${encodeURI(sessionStorage.getItem("token") ?? "")}` },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(DEADLINE_MILLIS),
    });
    const answer = await response.json();
    if (!response.ok) throw new Refusal(response.status, answer.error);
    return answer;
  } catch (failure) {
    throw failure instanceof Refusal
      ? failure
      : new Refusal(0, "the service does not answer; check that it runs");
  }
}

/** Shows a failure, or none. @param {string} message */
function complain(message) {
  element("problem").textContent = message;
  element("problem").hidden = message === "";
}

/** Puts in a whole page, or only its live parts. @param {string} html @param {boolean} whole */
function paint(html, whole) {
  const fresh = document.createElement("template");
  fresh.innerHTML = html;
  if (whole) {
    element("page").replaceChildren(fresh.content);
    return;
  }
  for (const part of Array.from(fresh.content.querySelectorAll(".live"))) {
    if (!element(part.id).isEqualNode(part)) element(part.id).replaceWith(part);
  }
}

/** Shows the page that the address names, and follows it until it is final or the user leaves. */
async function show() {
  if (location.hash.startsWith("#token=")) {
    sessionStorage.setItem("token", location.hash.slice("#token=".length));
  }
  if (!/^#\/(graphs|jobs|cluster)\b/.test(location.hash))
    history.replaceState(null, "", "#/graphs");
  for (const link of Array.from(document.querySelectorAll("nav a"))) {
    link.classList.toggle("current", location.hash.startsWith(link.getAttribute("href") ?? ""));
  }
  const own = ++visit;
  let painted = false;
  let failed = false;
  for (
    let live = true;
    live && own === visit;
    await new Promise((wake) => setTimeout(wake, REFRESH_MILLIS))
  ) {
    if (painted && document.hidden) continue;
    const page = await ask("GET", `dashboard${location.hash.slice(1)}`).catch((refusal) => refusal);
    if (own !== visit) return;
    element("gate").hidden = page.status !== 401 && page.status !== 403;
    if (page instanceof Refusal) {
      live = page.status === 0 || page.status === 503;
      failed = true;
      if (!painted || !live) paint("", true);
      const wrongToken = sessionStorage.getItem("token") ? "that is not this service's token" : "";
      complain(page.status === 401 ? wrongToken : page.message);
    } else {
      if (failed || !painted) complain("");
      paint(page.html, !painted);
      [live, painted, failed] = [page.live, true, false];
    }
  }
}

/** @param {Record<string, string>} fields those of the form that are filled in */
async function startJob({ iterations, parameters = "", ...rest }) {
  const pairs = Array.from(parameters.matchAll(/([^\s=]+)=(\S*)/g), ([, key, value]) => [
    key,
    value,
  ]);
  const job = await ask("POST", "api/jobs", {
    ...rest,
    iterations: iterations === undefined ? undefined : Number(iterations),
    parameters: Object.fromEntries(pairs),
  });
  location.hash = `#/jobs/${job.id}`;
}

/** Goes to a page, or draws it afresh if it is this one. @param {string} hash */
function go(hash) {
  if (hash === location.hash) show();
  else location.hash = hash;
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = /** @type {HTMLFormElement} */ (event.target);
  /** @type {Record<string, string>} */
  const fields = {};
  new FormData(form).forEach((value, name) => {
    if (value !== "") fields[name] = String(value);
  });
  if (form.id === "token") {
    sessionStorage.setItem("token", fields.token.trim());
    form.reset();
    show();
  } else if (form.id === "query") {
    go(`${location.hash.split("?")[0]}?${new URLSearchParams(fields)}`);
  } else {
    startJob(fields).catch((refusal) => complain(refusal.message));
  }
});

document.addEventListener("click", (event) => {
  const { cancel, remove } = /** @type {HTMLElement} */ (event.target).dataset;
  if (cancel || (remove && confirm(`Remove job ${remove} and its result?`))) {
    ask("DELETE", `api/jobs/${cancel ?? remove}${cancel ? "?keep=true" : ""}`).then(
      () => go(remove ? "#/jobs" : location.hash),
      (refusal) => complain(refusal.message),
    );
  }
});

addEventListener("hashchange", show);
show();
