// @ts-check
// The operator's view: the train, and for each bed a row with its profile and its trends.

/** @import { Part, Plant } from "../contract.js" */
import { html } from "./dom.js";
import { legend } from "./legend.js";
import { temperatureProfiles } from "./profiles.js";
import { trainDiagram } from "./train.js";
import { TrendBoard } from "./trends.js";

/**
 * @param {Plant} plant
 * @returns {Part}
 */
export function operatorView(plant) {
  const forBeds = plant.units.filter(({ bed }) => bed).flatMap(({ name }) => [`${name}.Hotspot`, `${name}.Outlet.Dry.CO`]);
  const names = forBeds.length > 2 ? forBeds : [...forBeds, "Feed.Temperature", "Plant.Conversion"];
  const hasAnalyser = plant.instruments.some(({ isSampled }) => isSampled);
  const key = plant.isEstimated
    ? legend("estimate", "band", "ahead", hasAnalyser && "sample", "doubt", plant.hasTruth && "truth")
    : legend();
  const parts = [trainDiagram(plant), temperatureProfiles(plant), new TrendBoard(plant, "Trends", names, key)];
  return {
    element: html("div", { class: "view operator" }, ...parts.map((part) => part.element)),
    show: (sight) => parts.forEach((part) => part.show(sight)),
  };
}
