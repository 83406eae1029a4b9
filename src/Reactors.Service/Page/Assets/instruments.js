// @ts-check
// Each instrument: what it reads, how far that is from the estimate, and what is thought of it.

/** @import { Instrument, Part, Plant, Reading } from "../contract.js" */
import { button, html, icon, panel, put } from "./dom.js";
import { NO_VALUE, decimalsOf, fixed, labelOf, measure, momentOf } from "./format.js";

/**
 * @param {Plant} plant
 * @param {(instrument: Instrument) => void} onPick
 * @returns {Part}
 */
export function instrumentTable(plant, onPick) {
  const rows = plant.instruments.map((instrument) => row(plant, instrument, onPick));
  const headings = Object.entries({ Tag: "", Measures: "", Reading: "number", Residual: "number", Health: "" });
  const table = html(
    "table",
    {},
    html("thead", {}, html("tr", {}, ...headings.map(([heading, kind]) => html("th", { scope: "col", class: kind }, heading)))),
    html("tbody", {}, ...rows.map(({ element }) => element)),
  );
  const content = rows.length > 0 ? table : html("p", { class: "note" }, "The plant file has no inputs and no measurements.");
  return {
    element: panel("Instruments", "instruments", [], html("div", { class: "scroll" }, content)),
    show: (sight) => rows.forEach((part) => part.show(sight)),
  };
}

/**
 * @param {Plant} plant
 * @param {Instrument} instrument
 * @param {(instrument: Instrument) => void} onPick
 * @returns {Part}
 */
function row(plant, instrument, onPick) {
  const variable = plant.variables[instrument.variable];
  const [value, residual, health] = ["number", "number", "health"].map((kind) => html("td", { class: kind }));
  const pick = button(instrument.tag, () => onPick(instrument), { class: "link", title: "Show its trend" });
  const element = html(
    "tr",
    { "data-tag": instrument.tag },
    html("th", { scope: "row" }, pick),
    html("td", { title: instrument.variable }, instrument.description ?? labelOf(instrument.variable)),
    value,
    residual,
    health,
  );
  return {
    element,
    show({ scan }) {
      const reading = scan?.readings[instrument.tag];
      const isOut = reading !== undefined && reading.health !== "ok";
      const difference = reading?.residual ?? null;
      put(value, measure(reading?.value, variable));
      put(residual, difference === null ? "" : `${fixed(difference, decimalsOf(reading?.value, variable))} ${variable.differenceUnit}`);
      put(
        health,
        isOut ? icon("maintenance") : null,
        reading ? healthOf(instrument, reading) : NO_VALUE,
        reading?.detail ? html("small", {}, reading.detail) : null,
        reading?.sampledAt ? html("small", {}, `drawn ${momentOf(reading.sampledAt)}`) : null,
      );
      element.classList.toggle("failed", isOut);
    },
  };
}

/**
 * An instrument that has nothing to say just now is sound.
 * @param {Instrument} instrument
 * @param {Reading} reading
 */
function healthOf({ isSampled }, { health, value }) {
  const idle = isSampled ? "no result yet" : "not valid now";
  return health === "ok" && value === null ? idle : health;
}
