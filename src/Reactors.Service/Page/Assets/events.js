// @ts-check
// What has happened, newest first. Choosing an event shows the trends around it and the beds' profiles of that moment.

/** @import { EventList, Part, Plant, PlantEvent, Scan, Sight } from "../contract.js" */
import { getEvents, getMoment } from "./api.js";
import { button, html, panel, put } from "./dom.js";
import { capitalised, dateOf, dayOf, timeOf } from "./format.js";
import { legend } from "./legend.js";
import { temperatureProfiles } from "./profiles.js";
import { TrendBoard } from "./trends.js";

const KINDS = ["alarm", "status", "instrument", "link", "catalyst", "start"];
const PENS = 4;
const HALF_A_YEAR = 183 * 86400;

// Milliseconds between two fetches of the list.
const REFRESH = 3000;

/**
 * @param {Plant} plant
 * @returns {Part | null}
 */
export function eventsView(plant) {
  if (!plant.isEstimated) {
    return null;
  }

  const ofBeds = plant.units.filter(({ bed }) => bed).flatMap(({ name }) => [`${name}.Hotspot`, `${name}.Outlet.Dry.CO`]);
  const usual = ["Feed.Temperature", "Feed.Flow", ...ofBeds.slice(-2), "Plant.Conversion"].slice(0, PENS);
  const trends = new TrendBoard(plant, "Trends", usual, legend("estimate", "band", "sample", "doubt"));
  const profiles = temperatureProfiles({ ...plant, hasTruth: false });
  const taken = html("span", { class: "until" });
  profiles.element.querySelector("h2")?.after(taken);

  /** @type {{ event: PlantEvent, scan: Scan | null } | null} */
  let chosen = null;

  /** @type {Sight | null} */
  let live = null;

  /** @param {PlantEvent} event */
  async function choose(event) {
    const choice = (chosen = { event, scan: /** @type {Scan | null} */ (null) });
    const names = new Set([...(event.variable && event.variable in plant.variables ? [event.variable] : []), ...usual]);
    [...names].slice(0, PENS).forEach((name, i) => (trends.pens[i].name = name));
    trends.visit(event.time);
    draw();
    choice.scan = await getMoment(event.time).catch(() => null);
    draw();
  }

  function draw() {
    if (live) {
      trends.show(live);
      profiles.show({ ...live, scan: chosen ? chosen.scan : live.scan, truth: null });
      put(taken, chosen?.scan ? `The past, at ${stampOf(chosen.scan.time, live)}` : null);
      list.show(live, chosen?.event ?? null);
    }
  }

  const list = eventList(choose);
  trends.onNow = () => {
    chosen = null;
    draw();
  };
  return {
    element: html("div", { class: "view events" }, list.element, profiles.element, trends.element),
    show(sight) {
      live = sight;
      draw();
    },
  };
}

/** @param {(event: PlantEvent) => void} choose */
function eventList(choose) {
  const kind = html(
    "select",
    { "aria-label": "Kind of event" },
    new Option("All kinds", ""),
    ...KINDS.map((name) => new Option(capitalised(name), name)),
  );
  const newest = button("Newest", () => fetchList(null));
  const earlier = button("Earlier events", () => fetchList(fetched?.earlier ?? null));
  const rows = html("ol");
  const note = html("p", { class: "note" });

  /** @type {EventList | null} */
  let fetched = null;

  /** @type {number | null} Where the list starts; null to follow the newest event. */
  let to = null;
  let asked = -Infinity;

  /** @type {[Sight, PlantEvent | null] | null} */
  let shown = null;

  /** @param {number | null} start */
  async function fetchList(start) {
    const request = (asked = performance.now());
    to = start;
    const answer = await getEvents(kind.value, to).catch((/** @type {Error} */ error) => error);
    if (request === asked && shown) {
      fetched = answer instanceof Error ? fetched : answer;
      const emptiness = fetched?.events.length === 0 ? "No events are on record." : null;
      put(note, answer instanceof Error ? "The events cannot be fetched, so this list may be old." : emptiness);
      draw(...shown);
    }
  }

  /**
   * @param {Sight} sight
   * @param {PlantEvent | null} chosen
   */
  function draw(sight, chosen) {
    newest.disabled = to === null;
    earlier.disabled = !fetched?.earlier;

    // A row that stays keeps its element, and with it the focus.
    const existing = new Map([...rows.children].map((row) => [row.getAttribute("data-event"), row]));
    const wanted = (fetched?.events ?? []).map((event) => existing.get(keyOf(event)) ?? rowOf(event, sight, choose));
    [...rows.children].filter((row) => !wanted.includes(row)).forEach((row) => row.remove());
    wanted.forEach((row, i) => {
      if (rows.children[i] !== row) {
        rows.insertBefore(row, rows.children[i] ?? null);
      }
      row.children[0].ariaPressed = `${chosen !== null && row.getAttribute("data-event") === keyOf(chosen)}`;
    });
  }

  kind.addEventListener("change", () => fetchList(null));
  return {
    element: panel("Events", "event-list", [html("div", { class: "tools" }, kind, newest, earlier)], note, rows),

    /**
     * @param {Sight} sight
     * @param {PlantEvent | null} chosen
     */
    show(sight, chosen) {
      shown = [sight, chosen];
      draw(sight, chosen);
      if (performance.now() - asked > REFRESH) {
        fetchList(to);
      }
    },
  };
}

/** @param {PlantEvent} event */
const keyOf = ({ time, kind }) => `${kind} ${time}`;

/**
 * @param {PlantEvent} event
 * @param {Sight} sight
 * @param {(event: PlantEvent) => void} choose
 */
function rowOf(event, sight, choose) {
  const row = button("", () => choose(event), { class: event.isWarning ? `warning ${event.kind}-warning` : "" });
  row.append(html("time", {}, stampOf(event.time, sight)), html("b", {}, capitalised(event.kind)), html("span", {}, event.text));
  return html("li", { "data-event": keyOf(event) }, row);
}

/**
 * @param {number} time
 * @param {Sight} sight
 */
const stampOf = (time, { newest }) => ((newest ?? time) - time < HALF_A_YEAR ? `${dayOf(time)} ${timeOf(time)}` : dateOf(time));
