// @ts-check
// The engineer's view: the catalyst, the instruments with their residuals, the service itself, and a twin's controls.

/** @import { Instrument, Part, Plant } from "../contract.js" */
import { connectionList } from "./connections.js";
import { html } from "./dom.js";
import { faultPanel } from "./faults.js";
import { handlePanel } from "./handles.js";
import { instrumentTable } from "./instruments.js";
import { legend } from "./legend.js";
import { residualOf } from "./pen.js";
import { activityProfiles, hasManyBeds } from "./profiles.js";
import { speedPanel } from "./speed.js";
import { TrendBoard } from "./trends.js";

/**
 * @param {Plant} plant
 * @returns {Part}
 */
export function engineerView(plant) {
  /** @param {Instrument} instrument */
  const trendOf = ({ isInput, variable, tag }) => (isInput ? variable : residualOf(tag));

  const activities = plant.units.filter(({ bed }) => bed).map(({ name }) => `${name}.Activity`);
  const measurements = plant.instruments.filter(({ isInput }) => !isInput);
  const others = [
    ...new Set([...measurements.slice(-1), ...measurements.slice(0, 1)].map(trendOf).concat("Feed.Temperature", "Feed.Flow")),
  ];
  const names = [...activities, ...others.slice(0, 2 - (activities.length % 2))];
  const key = legend(plant.isEstimated && "band", plant.hasTruth && "truth");
  const trends = new TrendBoard(plant, "Activity and residuals", names, key);
  const instruments = instrumentTable(plant, (instrument) => {
    trends.pens[names.length - 1].name = trendOf(instrument);
  });

  const columns = [
    [activityProfiles(plant), trends],
    [instruments, connectionList()],
  ];
  if (plant.handles.length > 0) {
    columns.push([speedPanel(), faultPanel(plant), handlePanel(plant)]);
  }
  return {
    element: html(
      "div",
      { class: hasManyBeds(plant) ? "view engineer many-beds" : "view engineer" },
      ...columns.map((parts) => html("div", { class: "column" }, ...parts.map((part) => part.element))),
    ),
    show: (sight) => columns.flat().forEach((part) => part.show(sight)),
  };
}
