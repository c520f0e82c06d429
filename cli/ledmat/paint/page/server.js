// Requests go one after another, so that strokes arrive in the order they were made.

import { $, tell } from "./dom.js";

const listeners = [];
let queue = Promise.resolve();
let waiting = 0;
export let state = null;

export const onState = (listener) => listeners.push(listener);
export const isQuiet = (allowed = 0) => waiting <= allowed;

// The response, or null after saying what went wrong.
export async function request(path, body) {
  try {
    const response = await fetch(`api/${path}`, body === undefined ? {} : { method: "POST", body });
    if (response.ok) return response;
    tell((await response.json().catch(() => null))?.error ?? response.statusText, true);
  } catch {
    if (!$("#stopped").open) $("#stopped").showModal();
  }
  return null;
}

export const ask = async (path, body) => (await request(path, body))?.json();

export function inTurn(work) {
  waiting++;
  queue = queue.then(work).catch(reportError).finally(() => waiting--);
  return queue;
}

export function update(path, body) {
  return inTurn(async () => {
    const answer = await ask(path, typeof body === "function" ? body() : body);
    if (!answer) return;
    state = answer;
    for (const listener of listeners) listener(state);
  });
}

// Something is about to be done, which ends playing.
export const announce = () => document.dispatchEvent(new Event("action"));

// `values` may be a function, if they depend on the state that earlier actions will leave.
export function act(action, values = {}) {
  announce();
  const body = () => JSON.stringify({ action, ...(typeof values === "function" ? values() : values) });
  return update("do", body);
}
