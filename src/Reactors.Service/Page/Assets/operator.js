// @ts-check
// The operator's view: the train, and each bed's profile and trends.

/** @import { Part, Plant } from "../contract.js" */
import { html } from "./dom.js";
import { leftOutList } from "./leftout.js";
import { legend } from "./legend.js";
import { hasManyBeds, temperatureProfiles } from "./profiles.js";
import { trainDiagram } from "./train.js";
import { TrendBoard } from "./trends.js";

// With more units than this, the train is drawn smaller, so that the view still fits on one screen.
const ROOMY_UNITS = 6;
const MOST_BEDS_ACROSS = 4;

/**
 * @param {Plant} plant
 * @returns {Part}
 */
export function operatorView(plant) {
  const beds = plant.units.filter(({ bed }) => bed);
  const forBeds = beds.flatMap(({ name }) => [`${name}.Hotspot`, `${name}.Outlet.Dry.CO`]);
  const names = forBeds.length > 2 ? forBeds : [...forBeds, "Feed.Temperature", "Plant.Conversion"];
  const hasAnalyser = plant.instruments.some(({ isSampled }) => isSampled);
  const key = plant.isEstimated
    ? legend("estimate", "band", "ahead", hasAnalyser && "sample", "doubt", plant.hasTruth && "truth")
    : legend();
  const above = [trainDiagram(plant), leftOutList(plant)];
  const plots = [temperatureProfiles(plant), new TrendBoard(plant, "Trends", names, key)];
  const element = html(
    "div",
    { class: "view operator" },
    ...above.map((part) => part.element),
    html("div", { class: "plots" }, ...plots.map((part) => part.element)),
  );
  element.classList.toggle("many-beds", hasManyBeds(plant));
  element.classList.toggle("long", hasManyBeds(plant) || plant.units.length > ROOMY_UNITS);
  element.style.setProperty("--beds", `${Math.min(beds.length, MOST_BEDS_ACROSS)}`);
  return { element, show: (sight) => [...above, ...plots].forEach((part) => part.show(sight)) };
}
