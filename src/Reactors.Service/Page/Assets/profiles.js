// @ts-check
// What lies along each bed: the temperature with its thermocouples and hotspot, or the catalyst's activity.

/** @import { Bed, Part, Plant, Scan, Sight } from "../contract.js" */
/** @import { Mark, Picture } from "./plot.js" */
import { html, icon, panel } from "./dom.js";
import { measure } from "./format.js";
import { legend } from "./legend.js";
import { Plot } from "./plot.js";

/** @param {Plant} plant */
export function temperatureProfiles(plant) {
  const key = legend(plant.instruments.length > 0 && "thermocouple", "hotspot", plant.hasTruth && "truth");
  return alongBeds(plant, "Temperature along the bed", key, "Hotspot", (name, bed, { scan, truth }) => {
    const sound = bed.thermocouples.map(({ tag }) => scan?.readings[tag]).filter((reading) => reading?.health === "ok");
    return {
      estimate: temperatures(name, bed, scan),
      truth: temperatures(name, bed, truth),
      marks: scan ? [...thermocouples(name, bed, scan), ...hotspot(plant, name, scan)] : [],
      reach: sound.flatMap((reading) => reading?.value ?? []),
    };
  });
}

/** @param {Plant} plant */
export function activityProfiles(plant) {
  return alongBeds(plant, "Catalyst activity along the bed", legend(plant.hasTruth && "estimate", plant.hasTruth && "truth"), "Activity", (name, _bed, { scan, truth }) => ({
    estimate: activities(name, scan),
    truth: activities(name, truth),
    reach: [0],
  }));
}

/**
 * @param {Plant} plant
 * @param {string} title
 * @param {Element} key
 * @param {string} quantity The bed's variable whose unit and limits the y axis has.
 * @param {(name: string, bed: Bed, sight: Sight) => Omit<Picture, "span" | "variable">} draw
 * @returns {Part}
 */
function alongBeds(plant, title, key, quantity, draw) {
  const beds = plant.units.flatMap(({ name, bed }) =>
    bed ? [{ name, bed, variable: plant.variables[`${name}.${quantity}`], plot: new Plot(plant.variables[`${name}.HotspotPosition`].unit) }] : []);
  const figures = beds.map(({ name, variable, plot }) =>
    html("figure", { "data-bed": name }, html("figcaption", {}, html("b", {}, name), html("span", { class: "unit" }, variable.unit), plot.probe), plot.element));
  const element = panel(title, "profiles", [key], html("div", { class: "figures-grid" }, ...figures));
  element.hidden = beds.length === 0;
  return {
    element,
    show(sight) {
      for (const { name, bed, variable, plot } of beds) {
        plot.show({ span: [0, bed.length], variable, ...draw(name, bed, sight) });
      }
    },
  };
}

/**
 * The strips' centres, and then the outlet.
 * @param {string} name
 * @param {Bed} bed
 * @param {Scan | null} scan
 */
function temperatures(name, bed, scan) {
  const [profile, outlet] = [scan?.profiles[name], scan?.values[`${name}.Outlet.Temperature`].value ?? null];
  return profile && { x: [...profile.depth, bed.length], y: [...profile.temperature, outlet] };
}

/**
 * @param {string} name
 * @param {Scan | null} scan
 */
function activities(name, scan) {
  const profile = scan?.profiles[name];
  return profile && { x: profile.depth, y: profile.activity };
}

/**
 * @param {string} name
 * @param {Bed} bed
 * @param {Scan} scan
 * @returns {Mark[]}
 */
function thermocouples(name, bed, scan) {
  const { depth: depths = [], temperature = [] } = scan.profiles[name] ?? {};
  return bed.thermocouples.flatMap(({ tag, depth }) => {
    const reading = scan.readings[tag];
    if (!reading) {
      return [];
    }

    // One that shows nothing is still named, at its place on the curve.
    const y = reading.value ?? temperature.at(depths.findIndex((strip) => strip >= depth)) ?? 0;
    const element = reading.health === "ok"
      ? html("div", { class: "mark thermocouple" }, html("i"), html("span", {}, tag))
      : html("div", { class: "mark failed" }, icon("maintenance"), html("span", {}, `${tag} ${reading.health}`));
    return [{ x: depth, y, element }];
  });
}

/**
 * @param {Plant} plant
 * @param {string} name
 * @param {Scan} scan
 * @returns {Mark[]}
 */
function hotspot(plant, name, scan) {
  const [temperature, position] = [`${name}.Hotspot`, `${name}.HotspotPosition`];
  const [x, y] = [scan.values[position].value, scan.values[temperature].value];
  const label = html("span", {}, html("b", {}, measure(y, plant.variables[temperature])), ` at ${measure(x, plant.variables[position])}`);
  return x === null || y === null ? [] : [{ x, y, element: html("div", { class: "mark hotspot" }, html("i"), label) }];
}
