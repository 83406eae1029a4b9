// @ts-check
// Says what a plot's pens and marks stand for.

import { html } from "./dom.js";

const MEANINGS = {
  estimate: "Estimate",
  band: "95 % band",
  ahead: "Look-ahead",
  sample: "Analyser",
  thermocouple: "Thermocouple",
  truth: "True value",
  doubt: "Not reliable",
};

/** @param {(keyof typeof MEANINGS | false)[]} keys */
export const legend = (...keys) =>
  html(
    "div",
    { class: "legend" },
    ...keys.map((key) => (key ? html("span", {}, html("i", { class: `key-${key}` }), MEANINGS[key]) : null)),
  );
