// @ts-check
// One trend, with the choice of what it shows: any variable, or any measurement's residual.

/** @import { Plant, Scan, Trace, Trend, Variable } from "../contract.js" */
import { html } from "./dom.js";
import { labelOf } from "./format.js";
import { Plot } from "./plot.js";

// More analyser results than this would hide the curve.
const MAX_SAMPLES = 100;

/** @param {string} tag */
export const residualOf = (tag) => `${tag}.Residual`;

export class Pen {
  #plot = new Plot(null);
  #unit = html("span", { class: "unit" });
  #choice;

  /** @type {Map<string, Variable>} */
  #variables;

  /**
   * @param {Plant} plant
   * @param {string} name
   * @param {() => void} onChoice
   */
  constructor(plant, name, onChoice) {
    const measurements = plant.instruments.filter(({ isInput }) => !isInput);
    const owners = Map.groupBy(Object.keys(plant.variables), (variable) => variable.split(".")[0]);
    this.#variables = new Map(Object.entries(plant.variables));
    for (const { tag, variable } of measurements) {
      const measured = plant.variables[variable];
      this.#variables.set(residualOf(tag), { ...measured, unit: measured.differenceUnit, low: null, high: null });
    }

    this.#choice = html(
      "select",
      { "aria-label": "Variable of this trend" },
      ...[...owners].map(([owner, names]) =>
        group(
          owner,
          names.map((variable) => new Option(labelOf(variable), variable)),
        ),
      ),
      group(
        "Reading less estimate",
        measurements.map(({ tag }) => new Option(`${tag} residual`, residualOf(tag))),
      ),
    );
    this.#choice.value = name;
    this.#choice.addEventListener("change", onChoice);
    this.element = html("figure", {}, html("figcaption", {}, this.#choice, this.#unit, this.#plot.probe), this.#plot.element);
  }

  get name() {
    return this.#choice.value;
  }

  set name(name) {
    this.#choice.value = name;
    this.#choice.dispatchEvent(new Event("change"));
  }

  /**
   * @param {[number, number]} span
   * @param {Trend | undefined} trend
   * @param {Scan | null} scan The live scan, if the span reaches to now.
   * @param {number} [moment] The time of an event, to be marked.
   */
  show(span, trend, scan, moment) {
    const variable = /** @type {Variable} */ (this.#variables.get(this.name));
    const isResidual = scan !== null && !(this.name in scan.values);
    this.#unit.textContent = variable.unit;
    this.#plot.show({
      span,
      variable,
      ...trend,
      samples: trend && thinned(trend.samples),
      lookAhead: scan?.lookAhead[this.name],
      now: scan?.time,
      moment,
      reach: isResidual ? [0] : [],
    });
  }
}

/** @param {Trace} samples */
function thinned({ x, y }) {
  const step = Math.ceil(x.length / MAX_SAMPLES);
  return { x: x.filter((_, i) => i % step === 0), y: y.filter((_, i) => i % step === 0) };
}

/**
 * @param {string} label
 * @param {HTMLOptionElement[]} options
 */
const group = (label, options) => (options.length > 0 ? html("optgroup", { label }, ...options) : null);
