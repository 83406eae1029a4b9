// @ts-check
// The train as a flow diagram, from the feed to the product gas.

/** @import { Bed, Part, Plant, Unit } from "../contract.js" */
import { html } from "./dom.js";
import { inlineUnit, vessel } from "./equipment.js";
import { bedNotice, keyFigure, lesserFigure } from "./readout.js";

/** @type {[number, number]} */
const PER_CENT = [0, 100];

// For each kind of unit, the variables to show where it has them, with their labels.
const FEED = { Flow: "Gas", SteamFlow: "Steam", Pressure: "Pressure", CO: "CO" };
const INLINE = {
  cooler: { Duty: "Duty", Bypass: "Bypass" },
  quench: { Flow: "Water", Drain: "Drain" },
  steam: { Flow: "Steam" },
  burner: { OxygenFlow: "Oxygen", AirFlow: "Air", SteamFlow: "Steam", "Outlet.Dry.CO": "Dry CO" },
  reformer: { SteamToCarbon: "Steam/C", "Outlet.Dry.CH4": "Dry CH₄", "Outlet.Dry.CO": "Dry CO" },
  separator: { Drain: "Drain" },
  other: { "Outlet.Pressure": "Pressure" },
};
const PRODUCT = { "Dry.H2": "Dry H₂", "Dry.CO": "Dry CO", Pressure: "Pressure" };

/**
 * @param {Plant} plant
 * @returns {Part}
 */
export function trainDiagram(plant) {
  /** @type {Part[]} */
  const parts = [];

  /** @param {Part} part */
  function live(part) {
    parts.push(part);
    return part.element;
  }

  /**
   * @param {string} owner
   * @param {Record<string, string>} labels
   */
  const lines = (owner, labels) =>
    Object.entries(labels)
      .filter(([name]) => `${owner}.${name}` in plant.variables)
      .map(([name, label]) => live(lesserFigure(plant, `${owner}.${name}`, label)));

  /** @param {string} stream */
  const pipeLabel = (stream) => html("div", { class: "pipe-label" }, live(lesserFigure(plant, `${stream}.Temperature`, "")));

  /**
   * @param {string} name
   * @param {Bed} bed
   */
  function bedStage(name, bed) {
    const figures = [
      keyFigure(plant, `${name}.Conversion`, "Conversion", scaleOf(plant, `${name}.Conversion`)),
      keyFigure(plant, `${name}.Outlet.Dry.CO`, "Outlet CO, dry", null),
      keyFigure(plant, `${name}.Hotspot`, "Hotspot", [bed.coldest, bed.coldest]),
    ];
    const notices = [bedNotice(plant, `${name}.UnexplainedHeat`, "Unexplained heat"), bedNotice(plant, `${name}.Bypass`, "Bypass")];
    const content = html("div", { class: "content" }, title(name, bed.catalyst), ...notices.map(live), ...figures.map(live));
    return stage("bed", name, live(vessel(plant, name, bed)), content, pipeLabel(`${name}.Outlet`));
  }

  /** @param {Unit} unit */
  function unitStage({ name, kind, bed }) {
    if (kind === "bed") {
      return bedStage(name, /** @type {Bed} */ (bed));
    }
    return stage(
      "inline",
      name,
      html("div", { class: "content" }, title(name), ...lines(name, INLINE[kind])),
      inlineUnit(kind),
      pipeLabel(`${name}.Outlet`),
    );
  }

  const outlet = `${plant.units.at(-1)?.name}.Outlet`;
  const conversion = keyFigure(plant, "Plant.Conversion", "Total conversion", scaleOf(plant, "Plant.Conversion"));
  const note = html("div", { class: "pipe-label note" }, plant.isEstimated ? "± is the 95 % range" : "");
  const stages = [
    stage("feed", "Feed", html("div", { class: "content" }, title("Feed"), ...lines("Feed", FEED)), pipeLabel("Feed")),
    ...plant.units.map(unitStage),
    stage("product", "Product", html("div", { class: "content" }, title("Product"), live(conversion), ...lines(outlet, PRODUCT)), note),
  ];

  // The product never gets a row to itself.
  const ending = html("div", { class: "ending" }, ...stages.slice(-2));
  const element = html("section", { class: "panel train", "aria-label": "The train" }, ...stages.slice(0, -2), ending);
  new ResizeObserver(() => evenRows(element, stages, ending)).observe(element);
  return { element, show: (sight) => parts.forEach((part) => part.show(sight)) };
}

/**
 * A train that needs several rows shares its stages evenly among them: they are stretched until they nearly fill every row.
 * @param {HTMLElement} train
 * @param {Element[]} stages
 * @param {HTMLElement} ending Holds the last two.
 */
function evenRows(train, stages, ending) {
  const widths = stages.map((part) => parseFloat(getComputedStyle(part).getPropertyValue("--width")));
  const [total, last] = [widths, widths.slice(-2)].map((some) => some.reduce((sum, width) => sum + width));
  const room = train.clientWidth - 2 * parseFloat(getComputedStyle(train).paddingLeft);
  const rows = Math.ceil(total / room);

  // Each row but the last may end with a gap nearly as wide as the next stage.
  const stretch = rows > 1 ? Math.max((rows * room) / (total + (rows - 1) * Math.max(...widths, last)), 1) : 1;
  train.style.setProperty("--stretch", `${stretch}`);
  ending.style.flexBasis = `${Math.ceil(stretch * last)}px`;
  ending.style.flexGrow = `${stages.slice(-2).reduce((sum, part) => sum + Number(getComputedStyle(part).flexGrow), 0)}`;
}

/**
 * @param {Plant} plant
 * @param {string} conversion
 */
const scaleOf = (plant, conversion) => (plant.variables[conversion].unit === "%" ? PER_CENT : null);

/**
 * @param {string} kind
 * @param {string} name
 * @param {Element[]} children
 */
const stage = (kind, name, ...children) => html("div", { class: `stage ${kind}`, role: "group", "aria-label": name }, ...children);

/** @param {string} name */
const title = (name, note = "") => html("h2", {}, name, html("small", {}, note));
