// @ts-check
// Asks the service for its state, and judges whether the answer is still live.

/** @import { State } from "../contract.js" */
import { getState } from "./api.js";

const POLL = 1000;
const TICK = 250;

// Seconds without an answer after which no number is shown. One lost request does not reach it.
const PATIENCE = 4;

/**
 * @typedef {object} Contact
 * @property {State | null} state Null unless the service answers.
 * @property {number | null} age Seconds since the last scan that the page has heard of.
 * @property {boolean} isLost
 */

/** @param {(contact: Contact) => void} report Called on each answer, and several times a second between them. */
export function watch(report) {
  /** @type {State | null} */
  let last = null;
  let sinceAnswer = stopwatch();

  function judge() {
    const silence = sinceAnswer();
    const isLost = silence > PATIENCE;
    report({ state: isLost ? null : last, age: typeof last?.age === "number" ? last.age + silence : null, isLost });
  }

  async function poll() {
    const state = await getState().catch(() => null);
    setTimeout(poll, POLL);
    if (state) {
      [last, sinceAnswer] = [state, stopwatch()];
      judge();
    }
  }

  setInterval(judge, TICK);
  document.addEventListener("visibilitychange", judge);
  poll();
}

// Seconds from now on. The steady clock may stop while a tablet sleeps, and the wall clock may be set back, so the larger counts.
function stopwatch() {
  const [steady, wall] = [performance.now(), Date.now()];
  return () => Math.max(performance.now() - steady, Date.now() - wall) / 1000;
}
