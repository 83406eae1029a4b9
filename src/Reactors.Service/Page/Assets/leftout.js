// @ts-check
// The readings that the estimate does not use. The model may be the one that is wrong, so the operator sees both numbers.

/** @import { Instrument, Part, Plant, Scan } from "../contract.js" */
import { html, icon, put } from "./dom.js";
import { measure, nameOf } from "./format.js";

/**
 * @param {Plant} plant
 * @returns {Part}
 */
export function leftOutList(plant) {
  const list = html("ul");
  const element = html("section", { class: "panel left-out", "aria-label": "Doubted readings" }, html("h2", {}, "Doubted readings"), list);

  /**
   * @param {Instrument} instrument
   * @param {Scan} scan
   */
  function item(instrument, scan) {
    const reading = scan.readings[instrument.tag];
    if (!reading || reading.health === "ok") {
      return [];
    }

    const [variable, estimate] = [plant.variables[instrument.variable], scan.values[instrument.variable].value];
    const reads = reading.value === null ? "no reading" : measure(reading.value, variable);
    const beside = estimate === null || !plant.isEstimated ? "" : `, estimate ${measure(estimate, variable)}`;
    const numbers = [html("span", { class: "value" }, reads), ` (${reading.health})${beside}`];
    return [html("li", { "data-tag": instrument.tag }, icon("maintenance"), ` ${nameOf(instrument)}: `, ...numbers)];
  }

  return {
    element,
    show({ scan }) {
      const items = scan ? plant.instruments.flatMap((instrument) => item(instrument, scan)) : [];
      element.hidden = items.length === 0;
      put(list, ...items);
    },
  };
}
