// Follows the station's state, and sends answers.

const PATIENCE_MS = 6000;
const RETRY_MS = 1000;
const PACE_MS = 60;

const listeners = { state() {}, lost() {}, refused() {} };
const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

/** The latest state, or null while there is no connection. */
export let state = null;

function take(fresh) {
  if (state && fresh.version <= state.version) return;
  state = fresh;
  listeners.state();
}

const request = (url, options) => fetch(url, { ...options, signal: AbortSignal.timeout(PATIENCE_MS) });

/** An answer names its step, and the station refuses it if that step is over. */
export async function answer(action, fields = {}, step = state?.step) {
  if (!state) return;
  try {
    const response = await request("api/answer", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ schema: "lcdrig.station-answer/1", step, action, ...fields }),
    });
    if (response.ok) take(await response.json());
    else listeners.refused(`Not taken: ${await response.text()}`);
  } catch {
    listeners.refused("The station did not answer. Check what it shows before you try again.");
  }
}

/** A hidden tab asks nothing: nobody is there to answer, and the station must know that. */
async function untilVisible() {
  while (document.hidden) {
    await new Promise((resume) => document.addEventListener("visibilitychange", resume, { once: true }));
  }
}

async function fetchState() {
  let why = "Trying again. If the station was stopped, start it again and resume the lot.";
  try {
    const response = await request(`api/state?after=${state?.version ?? 0}`);
    if (response.ok) return await response.json();
    why = await response.text();
  } catch {
    // The station is gone, or the network is.
  }
  state = null;
  listeners.lost(why);
  return null;
}

export async function follow(callbacks) {
  Object.assign(listeners, callbacks);
  for (;;) {
    const fresh = await fetchState();
    if (fresh) take(fresh);
    if (!fresh || (fresh.supply === "on" && !fresh.question)) await pause(fresh ? PACE_MS : RETRY_MS);
    await untilVisible();
  }
}

export function refuse(why) {
  listeners.refused(why);
}
