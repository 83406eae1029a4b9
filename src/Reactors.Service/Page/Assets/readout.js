// @ts-check
// One variable on the diagram: a key figure with its gauge, or a line of lesser rank.

/** @import { Part, Plant, Scan, Variable } from "../contract.js" */
import { html, icon, put } from "./dom.js";
import { SIGMAS, decimalsOf, limitsOf, margin, measure, number } from "./format.js";
import { STATUSES } from "./status.js";

// The share of a gauge that lies beyond its limit.
const OVERRANGE = 0.15;

/**
 * @param {Plant} plant
 * @param {string} name
 * @param {string} label
 * @param {[number, number] | null} scale The gauge's ends, unless limits set them.
 * @returns {Part}
 */
export function keyFigure(plant, name, label, scale) {
  const variable = plant.variables[name];
  const [value, uncertainty, flag, truthNote] = ["value", "margin", "flag", "truth"].map((kind) => html("span", { class: kind }));
  const bar = gauge(variable, scale);
  const element = html(
    "div",
    { class: "key-figure", "data-variable": name, title: `${name}: ${variable.description}` },
    html("div", { class: "caption" }, html("span", {}, label), flag, html("span", { class: "limit" }, limitText(variable))),
    html("div", { class: "figures" }, value, uncertainty, html("span", { class: "unit" }, variable.unit), truthNote),
    bar.element,
  );
  return {
    element,
    show({ scan, truth }) {
      const { value: estimate = null, sigma = null } = scan?.values[name] ?? {};
      const alarm = alarmOn(scan, name);

      // Where the status says not to rely on a number, its symbol stands at the number.
      const doubt = scan && (scan.status === 2 || scan.status === 3) ? icon(STATUSES[scan.status].symbol) : null;
      put(value, number(estimate, variable), doubt);
      put(uncertainty, margin(sigma, decimalsOf(estimate, variable)));
      put(flag, ...(alarm ? [icon(alarm), alarm] : []));
      put(truthNote, truth ? `true ${number(truth.values[name].value, variable)}` : "");
      element.classList.toggle("in-alarm", alarm !== null);
      bar.show(estimate, SIGMAS * (sigma ?? 0));
    },
  };
}

/**
 * @param {Plant} plant
 * @param {string} name
 * @param {string} label
 * @returns {Part}
 */
export function lesserFigure(plant, name, label) {
  const variable = plant.variables[name];
  const tags = plant.instruments.filter((instrument) => instrument.isInput && instrument.variable === name);
  const isUnused = plant.unused.includes(name);
  const [flag, value] = ["flag", "value"].map((kind) => html("span", { class: kind }));
  const attributes = { class: "lesser-figure", "data-variable": name, title: `${name}: ${variable.description}` };
  const element = html("div", attributes, html("span", {}, label), flag, value);
  return {
    element,
    show({ scan }) {
      const alarm = alarmOn(scan, name);
      const note = alarm ?? tags.map(({ tag }) => scan?.readings[tag]?.health).find((health) => health !== "ok") ?? null;
      put(flag, ...(note ? [icon(alarm ?? "maintenance"), note] : []));
      put(value, measure(scan?.values[name].value, variable));
      element.classList.toggle("in-alarm", alarm !== null);
      element.hidden = isUnused && !scan?.values[name].value;
    },
  };
}

/**
 * An estimate of a process fault is never quite zero, so the service says when there is one. A handle or a twin's value is exact,
 * but a soft sensor adds its estimate of a leak to the bypass, so there the last two digits do not count.
 * @param {Plant} plant
 * @param {Scan | null} scan
 * @param {string} name
 */
export function isPresent(plant, scan, name) {
  const { value = null, sigma = null } = scan?.values[name] ?? {};
  const least = 10 ** ((plant.isEstimated ? 2 : 0) - plant.variables[name].decimals);
  const isExact = sigma === null && value !== null && Math.abs(value) >= least;
  return isExact || (scan?.upsets.includes(name) ?? false);
}

/**
 * What a sound bed in service has not: heat that the shift does not explain, or gas that goes round it. Hidden until it is there.
 * @param {Plant} plant
 * @param {string} name
 * @param {string} label
 * @returns {Part}
 */
export function bedNotice(plant, name, label) {
  const variable = plant.variables[name];
  const element = html("div", { class: "notice", "data-variable": name, title: `${name}: ${variable.description}` });

  return {
    element,
    show({ scan }) {
      const [value, isUpset] = [scan?.values[name].value ?? null, scan?.upsets.includes(name) ?? false];
      element.hidden = !isPresent(plant, scan, name);
      element.classList.toggle("upset", isUpset);
      put(element, isUpset ? icon("upset") : null, `${label} `, html("span", { class: "value" }, measure(value, variable)));
    },
  };
}

/**
 * @param {Scan | null} scan
 * @param {string} name
 */
function alarmOn(scan, name) {
  const alarm = scan?.alarms.find(({ variable }) => variable === name);
  return alarm ? (alarm.isHigh ? "high" : "low") : null;
}

/** @param {Variable} variable */
const limitText = (variable) =>
  limitsOf(variable)
    .map(({ label }) => label)
    .join(", ") || "no limit";

/**
 * A bar that shows at a glance how far a value, with its uncertainty, is from its limits.
 * @param {Variable} variable
 * @param {[number, number] | null} scale
 */
function gauge({ low, high }, scale) {
  const end = high ?? scale?.[1] ?? 0;
  const start = low ?? Math.min(scale?.[0] ?? 0, end);
  const [before, beyond] = [low, high].map((limit) => (limit === null ? 0 : OVERRANGE));
  const [band, pointer] = [html("i", { class: "band" }), html("i", { class: "pointer" })];
  const element = html("div", { class: "gauge", "aria-hidden": "true" }, zone(0, before), zone(1 - beyond, 1), band, pointer);
  element.classList.toggle("unscaled", end <= start);

  /** @param {number} value */
  const place = (value) => Math.min(Math.max(before + ((value - start) / (end - start)) * (1 - before - beyond), 0), 1);
  return {
    element,

    /**
     * @param {number | null} value
     * @param {number} spread
     */
    show(value, spread) {
      band.hidden = pointer.hidden = value === null;
      if (value !== null) {
        stretch(band, place(value - spread), place(value + spread));
        pointer.style.left = `${100 * place(value)}%`;
      }
    },
  };
}

/**
 * @param {number} from
 * @param {number} to
 */
const zone = (from, to) => (to > from ? stretch(html("i", { class: "zone" }), from, to) : null);

/**
 * @param {HTMLElement} element
 * @param {number} from
 * @param {number} to
 */
function stretch(element, from, to) {
  Object.assign(element.style, { left: `${100 * from}%`, width: `${100 * (to - from)}%` });
  return element;
}
