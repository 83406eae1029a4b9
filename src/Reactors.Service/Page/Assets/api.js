// @ts-check
// Requests to the service. Addresses are relative, so the page also works under a proxy's prefix.

/** @import { CatalystPanel, EventList, Plant, Scan, State, Trend, WhatIf } from "../contract.js" */

/** @typedef {{ names: string[], from: number, to: number }} Query */

const STATE_TIMEOUT = 3000;
const TIMEOUT = 20000;

/** @returns {Promise<State>} */
export const getState = () => request("page/state", STATE_TIMEOUT);

/** @returns {Promise<Plant>} */
export const getPlant = () => request("page/plant", TIMEOUT);

/**
 * @param {Query} query
 * @returns {Promise<Record<string, Trend | undefined>>}
 */
export const getTrends = (query) => request(`page/trends?${parameters(query)}`, TIMEOUT);

/**
 * @param {string} kind Empty for all.
 * @param {number | null} to Null for the newest.
 * @returns {Promise<EventList>}
 */
export const getEvents = (kind, to) => request(`page/events?kind=${kind}${to === null ? "" : `&to=${to}`}`, TIMEOUT);

/**
 * The last stored scan with profiles at or before a time.
 * @param {number} time
 * @returns {Promise<Scan | null>}
 */
export const getMoment = (time) => request(`page/moment?at=${time}`, TIMEOUT).then(({ scan }) => scan);

/** @returns {Promise<CatalystPanel[]>} */
export const getCatalyst = () => request("page/catalyst", TIMEOUT);

/**
 * @param {string[][]} changes Each an input's name and its value.
 * @returns {Promise<WhatIf>}
 */
export const getWhatIf = (changes) => request(`page/what-if?${new URLSearchParams(changes)}`, TIMEOUT);

/** @param {Query} query */
export const csvAddress = (query) => `page/history.csv?${parameters(query)}`;

/**
 * @param {string} path
 * @param {object} values
 * @returns {Promise<string[]>} Why the service refused any of them.
 */
export const write = (path, values) =>
  request(path, TIMEOUT, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(values) }).catch(
    (error) => [error.name === "Error" ? error.message : "The service did not answer."],
  );

/**
 * @param {string} path
 * @param {number} timeout Milliseconds.
 * @param {RequestInit} options
 */
async function request(path, timeout, options = {}) {
  const response = await fetch(address(path), { ...options, signal: AbortSignal.timeout(timeout) });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response.json();
}

/**
 * A control room's bookmark may hold the login, which fetch refuses in an address. The browser sends it anyway.
 * @param {string} path
 */
const address = (path) => new URL(path, location.origin + location.pathname);

/** @param {Query} query */
const parameters = ({ names, from, to }) =>
  new URLSearchParams([...names.map((name) => ["name", name]), ["from", `${from}`], ["to", `${to}`]]);
