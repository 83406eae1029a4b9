// @ts-check
// What if: changed inputs, run from the present estimate beside the look-ahead. Nothing reaches the plant.

/** @import { Outcome, Part, Plant, WhatIf } from "../contract.js" */
import { getWhatIf } from "./api.js";
import { chartFigure } from "./chart.js";
import { html, icon, panel, put } from "./dom.js";
import { labelOf, limitsOf, measure, timeOf } from "./format.js";
import { form, numberField } from "./writer.js";

/**
 * @param {Plant} plant
 * @returns {Part | null} Null on the twin, whose handles can be tried directly.
 */
export function whatIfView(plant) {
  if (!plant.isEstimated) {
    return null;
  }

  const inputs = Object.entries(plant.variables)
    .filter(([name, { isInput }]) => isInput && (!plant.unused.includes(name) || name.endsWith(".Bypass")))
    .map(([name, variable]) => ({ name, variable, now: html("td", { class: "number" }), field: numberField(labelOf(name)) }));
  const rows = inputs.map(({ name, variable, now, field }) => {
    field.required = false;
    return html("tr", {}, heading(labelOf(name)), now, html("td", {}, field, " ", html("span", { class: "unit" }, variable.unit)));
  });
  const run = html("button", {}, "Run");
  const refusal = html("p", { class: "refusal", role: "alert" });
  const answer = html("div", { class: "answer" }, html("p", { class: "note" }, "Type the inputs to change, and press Run."));

  /** @type {{ element: HTMLElement, dispose(): void }[]} */
  let figures = [];

  /** @param {WhatIf | null} result */
  function draw(result) {
    figures.forEach((figure) => figure.dispose());
    figures =
      result?.outcomes.map(({ variable, chart }) => chartFigure({ ...chart, title: labelOf(variable) }, plant.variables[variable])) ?? [];
    answer.replaceChildren();
    if (result) {
      answer.append(
        html("p", { class: "note" }, `From the estimate at ${timeOf(result.time)}.`),
        ...result.warnings.map((warning) => html("p", {}, icon("out-of-specification"), ` ${warning}`)),
        table(["Once steady", "Inputs held", "What if", "Limits"], result.outcomes.map(outcomeRow)),
        html("div", { class: "charts" }, ...figures.map((figure) => figure.element)),
      );
    }
  }

  /** @param {Outcome} outcome */
  function outcomeRow({ variable: name, held, changed }) {
    const variable = plant.variables[name];
    const side =
      changed === null ? null : changed > (variable.high ?? Infinity) ? "high" : changed < (variable.low ?? -Infinity) ? "low" : null;
    const limits = limitsOf(variable).map(({ label }) => label);
    return html(
      "tr",
      {},
      heading(labelOf(name)),
      ...[held, changed].map((value) => html("td", { class: "number" }, measure(value, variable))),
      html("td", {}, ...(side ? [icon(side), " beyond "] : []), limits.join(", ")),
    );
  }

  async function ask() {
    const changes = inputs.filter(({ field }) => field.value !== "").map(({ name, field }) => [name, field.value]);
    try {
      draw(await getWhatIf(changes));
      put(refusal);
    } catch (error) {
      draw(null);
      put(refusal, error instanceof Error && error.name === "Error" ? error.message : "The service did not answer.");
    }
  }

  const note = html("span", { class: "note" }, "Nothing is sent to the plant.");
  const fields = form(ask, table(["Input", "Now", "What if"], rows), html("div", { class: "actions" }, run, note), refusal);
  return {
    element: html("div", { class: "view what-if" }, panel("Inputs", "changes", [], fields), panel("Outcome", "outcome", [], answer)),
    show({ scan }) {
      run.disabled = !scan;
      inputs.forEach(({ name, variable, now }) => put(now, measure(scan?.values[name].value, variable)));
    },
  };
}

/** @param {string} text */
const heading = (text) => html("th", { scope: "row" }, text);

/**
 * @param {string[]} headings
 * @param {Element[]} rows
 */
const table = (headings, rows) =>
  html("table", {}, html("thead", {}, html("tr", {}, ...headings.map((text) => html("th", { scope: "col" }, text)))),
    html("tbody", {}, ...rows));
