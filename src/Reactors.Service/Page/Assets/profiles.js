// @ts-check
// What lies along each bed: the temperature with its thermocouples and hotspot, or the catalyst's activity.

/** @import { Bed, Part, Plant, Scan, Sight, Value } from "../contract.js" */
/** @import { Mark, Picture } from "./plot.js" */
import { html, icon, panel, put } from "./dom.js";
import { SIGMAS, fixed, measure } from "./format.js";
import { legend } from "./legend.js";
import { Plot } from "./plot.js";
import { isPresent } from "./readout.js";

// Pixels, as plots.css sets a thermocouple's name.
const [LETTER, LONGEST_NAME] = [7, 110];

// Degrees.
const FAR_OFF = 150;

/**
 * Whether a view must draw its plots smaller to fit on one screen.
 * @param {Plant} plant
 */
export const hasManyBeds = (plant) => plant.units.filter(({ bed }) => bed).length > 2;

/** @param {Plant} plant */
export function temperatureProfiles(plant) {
  const key = legend(plant.instruments.length > 0 && "thermocouple", plant.hasTruth && "truth");
  return alongBeds(plant, "Temperature along the bed", key, "Hotspot", (name, bed, { scan, truth }, width) => {
    const hotspot = scan && hotspotOf(plant, name, scan);
    const estimate = temperatures(plant, name, bed, scan);
    return {
      estimate,
      truth: temperatures(plant, name, bed, truth),
      marks: scan ? [...thermocouples(name, bed, scan, width), ...(hotspot ? [hotspot.mark] : [])] : [],
      caption: hotspot?.caption,
      reach: withinReach(bed, scan, estimate?.y ?? []),
    };
  });
}

/** @param {Plant} plant */
export function activityProfiles(plant) {
  const key = plant.isEstimated ? legend("estimate", "band", plant.hasTruth && "truth") : legend();
  return alongBeds(plant, "Catalyst activity along the bed", key, "Activity", (name, _bed, { scan, truth }) => ({
    estimate: activities(name, scan),
    low: activityEdge(name, scan, -SIGMAS),
    high: activityEdge(name, scan, SIGMAS),
    truth: activities(name, truth),
    reach: [0],
  }));
}

/**
 * @param {Plant} plant
 * @param {string} title
 * @param {Element} key
 * @param {string} quantity The bed's variable whose unit and limits the y axis has.
 * @param {(name: string, bed: Bed, sight: Sight, width: number) => Omit<Picture, "span" | "variable"> & { caption?: Element }} draw
 * @returns {Part}
 */
function alongBeds(plant, title, key, quantity, draw) {
  /**
   * @param {string} name
   * @param {Bed} bed
   * @returns {Part}
   */
  function figure(name, bed) {
    const variable = plant.variables[`${name}.${quantity}`];
    const [plot, note] = [new Plot(plant.variables[`${name}.HotspotPosition`].unit), html("span", { class: "finding" })];
    const heading = html("figcaption", {}, html("b", {}, name), html("span", { class: "unit" }, variable.unit), plot.probe, note);
    return {
      element: html("figure", {}, heading, plot.element),
      show(sight) {
        const { caption = null, ...picture } = draw(name, bed, sight, plot.width);
        plot.show({ span: [0, bed.length], variable, layers: bed.layers, ...picture });
        put(note, caption);
      },
    };
  }

  const figures = plant.units.flatMap(({ name, bed }) => (bed ? [figure(name, bed)] : []));
  const element = panel(title, "profiles", [key], html("div", { class: "figures-grid" }, ...figures.map((part) => part.element)));
  element.hidden = figures.length === 0;
  return { element, show: (sight) => figures.forEach((part) => part.show(sight)) };
}

/**
 * The readings that the axis must hold. A doubted one counts too, unless it is so far off that the profile would be flattened.
 * @param {Bed} bed
 * @param {Scan | null} scan
 * @param {Value[]} profile
 */
function withinReach(bed, scan, profile) {
  return bed.thermocouples.flatMap(({ tag }) => {
    const { value = null, health } = scan?.readings[tag] ?? {};
    const isNear = value !== null && profile.some((point) => point !== null && Math.abs(value - point) < FAR_OFF);
    return value !== null && (health === "ok" || isNear) ? [value] : [];
  });
}

/**
 * The strips' centres, and then the outlet, unless gas that went round the bed is mixed into it.
 * @param {Plant} plant
 * @param {string} name
 * @param {Bed} bed
 * @param {Scan | null} scan
 */
function temperatures(plant, name, bed, scan) {
  const profile = scan?.profiles[name];
  const outlet = isPresent(plant, scan, `${name}.Bypass`) ? null : (scan?.values[`${name}.Outlet.Temperature`].value ?? null);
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
 * @param {Scan | null} scan
 * @param {number} sigmas
 */
function activityEdge(name, scan, sigmas) {
  const profile = scan?.profiles[name];
  return profile?.activity.map((activity, i) => {
    const sigma = profile.activitySigma[i];
    return activity === null || sigma === null ? null : Math.max(activity + sigmas * sigma, 0);
  });
}

/**
 * @param {string} name
 * @param {Bed} bed
 * @param {Scan} scan
 * @param {number} width The plot's, in pixels.
 * @returns {Mark[]}
 */
function thermocouples(name, bed, scan, width) {
  const { depth: depths = [], temperature = [] } = scan.profiles[name] ?? {};
  let taken = -Infinity;
  let failed = 0;
  return bed.thermocouples
    .toSorted((a, b) => a.depth - b.depth)
    .flatMap(({ tag, depth }) => {
      const reading = scan.readings[tag];
      if (!reading) {
        return [];
      }

      // One that shows nothing is still named, at its place on the curve.
      const y = reading.value ?? temperature.at(depths.findIndex((strip) => strip >= depth)) ?? 0;
      if (reading.health !== "ok") {
        const label = html("span", {}, `${tag} ${reading.value === null ? reading.health : fixed(reading.value, 0)}`);

        // Neighbours take turns above and below, so that their labels do not cover each other.
        const element = html("div", { class: failed++ % 2 === 0 ? "mark failed" : "mark failed under" }, icon("maintenance"), label);
        return [{ x: depth, y, element }];
      }

      // A sound one goes without its name where that would run into its neighbour's. The inlet's stands above the curve.
      const [centre, half] = [(depth / bed.length) * width, Math.min(tag.length * LETTER, LONGEST_NAME) / 2];
      const fits = centre - half >= taken;
      taken = fits && depth > 0 ? centre + half : taken;
      return [{ x: depth, y, element: html("div", { class: "mark thermocouple" }, html("i"), fits ? html("span", {}, tag) : null) }];
    });
}

/**
 * @param {Plant} plant
 * @param {string} name
 * @param {Scan} scan
 */
function hotspotOf(plant, name, scan) {
  const [temperature, position] = [`${name}.Hotspot`, `${name}.HotspotPosition`];
  const [x, y] = [scan.values[position].value, scan.values[temperature].value];
  const text = `${measure(y, plant.variables[temperature])} at ${measure(x, plant.variables[position])}`;
  const caption = html("span", {}, html("i", { class: "key-hotspot" }), html("span", { class: "word" }, "Hotspot "), text);
  return x === null || y === null ? null : { caption, mark: { x, y, element: html("div", { class: "mark hotspot" }, html("i")) } };
}
