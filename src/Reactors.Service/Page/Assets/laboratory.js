// @ts-check
// The laboratory's view: a form for the results of manual tags, what was typed, and the trends that it corrects.

/** @import { Instrument, LabEntry, Part, Plant, Scan } from "../contract.js" */
import { button, html, icon, panel, put } from "./dom.js";
import { NO_VALUE, labelOf, momentOf, nameOf, zoneOf } from "./format.js";
import { legend } from "./legend.js";
import { TrendBoard } from "./trends.js";
import { Writer, form, numberField } from "./writer.js";

// More trends than this would not fit beside the form.
const MAX_TRENDS = 4;

/**
 * @param {Plant} plant
 * @returns {Part | null} Null for a plant without a manual tag.
 */
export function laboratoryView(plant) {
  const tags = plant.instruments.filter(({ typedIn }) => typedIn !== null);
  if (tags.length === 0 || !plant.isEstimated) {
    return null;
  }

  const names = [...new Set(tags.map(({ variable }) => variable))].slice(0, MAX_TRENDS);
  const column = [entryForm(tags), entryList()];
  const trends = new TrendBoard(plant, "Trends", names, legend("estimate", "band", "sample", "doubt"));
  const left = html("div", { class: "column" }, ...column.map((part) => part.element));
  return {
    element: html("div", { class: "view laboratory" }, left, trends.element),
    show: (sight) => [...column, trends].forEach((part) => part.show(sight)),
  };
}

/**
 * @param {Instrument[]} tags
 * @returns {Part}
 */
function entryForm(tags) {
  const writer = new Writer("page/laboratory");
  const choice = html("select", {}, ...tags.map((tag) => new Option(nameOf(tag), tag.tag)));
  const value = numberField("Result");

  // The day is filled in, but not the hour: a result that took the hour of its typing would be quietly wrong.
  const day = html("input", { type: "date", required: "", "aria-label": "Day of sampling" });
  const hour = html("input", { type: "time", required: "", "aria-label": "Time of sampling" });
  const [unit, zone, meaning] = ["unit", "unit", "note"].map((kind) => html("span", { class: kind }));
  const submit = html("button", {}, "Enter");
  let today = "";

  function choose() {
    const { typedIn, variable } = tags[choice.selectedIndex];
    put(unit, typedIn);
    put(meaning, labelOf(variable));
  }

  async function enter() {
    const sampledAt = new Date(`${day.value}T${hour.value}`).getTime() / 1000;
    if (await writer.write({ tag: choice.value, value: value.valueAsNumber, sampledAt })) {
      value.value = "";
    }
  }

  choice.addEventListener("change", choose);
  choose();
  const fields = form(
    enter,
    html("label", {}, html("span", {}, "Tag"), choice),
    line("", meaning),
    line("Result", value, unit),
    line("Sample drawn", day, hour, zone),
    line("", submit),
  );
  return {
    element: panel("Enter a result", "entry", [], fields, writer.element),
    show({ scan }) {
      submit.disabled = !scan;
      if (scan && today !== fieldDate(scan.time)) {
        today = fieldDate(scan.time);
        day.value = value.value === "" ? today : day.value;
        put(zone, zoneOf(scan.time));
      }
    },
  };
}

/** @returns {Part} */
function entryList() {
  const writer = new Writer("page/laboratory/withdrawal");
  const [body, problem] = [html("tbody"), html("p", { class: "refusal" })];
  const headings = Object.entries({ Tag: "", Result: "number", "Sample drawn": "", Entered: "", State: "" });
  const head = html("thead", {}, html("tr", {}, ...headings.map(([heading, kind]) => html("th", { scope: "col", class: kind }, heading))));

  /**
   * @param {LabEntry} entry
   * @param {boolean} isLast Whether it is its tag's last, which the scan's verdict is about.
   * @param {Scan | null} scan
   */
  function row({ tag, value, unit, sampledAt, enteredAt, withdrawnAt }, isLast, scan) {
    const reading = isLast ? scan?.readings[tag] : undefined;
    const verdict = reading && reading.health !== "ok" ? [icon("maintenance"), ` ${reading.health} `] : [];
    const withdraw = () => writer.write({ tag, sampledAt });
    return html(
      "tr",
      { class: withdrawnAt === null ? "" : "withdrawn" },
      html("th", { scope: "row" }, tag),
      html("td", { class: "number" }, `${value} ${unit === "1" ? "" : unit}`),
      html("td", {}, momentOf(sampledAt)),
      html("td", {}, momentOf(enteredAt)),
      html(
        "td",
        {},
        ...verdict,
        withdrawnAt === null ? null : `withdrawn ${momentOf(withdrawnAt)}`,
        isLast ? button("Withdraw", withdraw, { "aria-label": `Withdraw ${tag}` }) : null,
        reading?.detail ? html("small", {}, reading.detail) : null,
      ),
    );
  }

  return {
    element: panel("Results", "entries", [], problem, writer.element, html("div", { class: "scroll" }, html("table", {}, head, body))),
    show({ laboratory, scan }) {
      const rows = laboratory?.entries.map(({ entry, canWithdraw }) => row(entry, canWithdraw, scan)) ?? [];
      const nothing = html("tr", {}, html("td", { class: "note", colspan: headings.length }, laboratory ? "None yet." : NO_VALUE));
      put(body, ...(rows.length > 0 ? rows : [nothing]));
      put(problem, ...(laboratory?.problem ? [icon("maintenance"), laboratory.problem] : []));
    },
  };
}

/**
 * @param {string} label
 * @param {Element[]} children
 */
const line = (label, ...children) => html("div", {}, html("span", {}, label), ...children);

/**
 * The day in the browser's zone, as a date field takes it. Sweden writes 2026-03-02.
 * @param {number} time
 */
const fieldDate = (time) => new Date(time * 1000).toLocaleDateString("sv-SE");
