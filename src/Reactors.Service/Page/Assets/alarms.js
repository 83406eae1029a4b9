// @ts-check
// The limits that are crossed now, and those that the look-ahead will cross.

/** @import { Alarm, Part, Plant, Scan } from "../contract.js" */
import { byId, html, icon, put } from "./dom.js";
import { dayOf, duration, labelOf, measure, timeOf } from "./format.js";

const HALF_A_DAY = 43200;

/**
 * @param {Plant} plant
 * @returns {Part}
 */
export function alarmList(plant) {
  const element = byId("alarms");
  const hasAlarms = Object.values(plant.variables).some(({ hasAlarm }) => hasAlarm);

  /** @type {Alarm[]} */
  let lastSeen = [];

  /**
   * @param {Alarm} alarm
   * @param {Scan} scan
   */
  function raised(alarm, scan) {
    const since = (scan.time - alarm.since > HALF_A_DAY ? `${dayOf(alarm.since)} ` : "") + timeOf(alarm.since);
    return line(
      alarm.isHigh ? "high" : "low",
      titleOf(alarm),
      `limit ${measure(alarm.limit, plant.variables[alarm.variable])}, since ${since}`,
    );
  }

  /** @param {Scan} scan */
  const coming = (scan) =>
    Object.entries(scan.values).flatMap(([name, { timeToLimit }]) =>
      timeToLimit === null || scan.alarms.some((alarm) => alarm.variable === name)
        ? []
        : [line("ahead", labelOf(name), `reaches its limit in about ${duration(timeToLimit)}`)],
    );

  return {
    element,
    show({ scan }) {
      lastSeen = scan?.alarms ?? lastSeen;

      // Losing sight of a hot bed does not cool it, so an alarm stays in view.
      const lines = scan
        ? [...scan.alarms.toSorted((a, b) => b.since - a.since).map((alarm) => raised(alarm, scan)), ...coming(scan)]
        : lastSeen.map((alarm) => line(alarm.isHigh ? "high" : "low", titleOf(alarm), "when last seen"));
      const count = lastSeen.length;
      const isKnown = scan && (scan.status !== 1 || count > 0);
      const title = !hasAlarms
        ? "No alarm limits are set"
        : isKnown
          ? `${count || "No"} alarm${count === 1 ? "" : "s"}`
          : "Alarms not known";
      element.className = count > 0 ? "raised" : lines.length > 0 ? "coming" : "";
      put(element, html("strong", {}, title), html("ul", {}, ...lines));
    },
  };
}

/** @param {Alarm} alarm */
const titleOf = (alarm) => `${labelOf(alarm.variable)} ${alarm.isHigh ? "high" : "low"}`;

/**
 * @param {string} symbol
 * @param {string} what
 * @param {string} detail
 */
const line = (symbol, what, detail) => html("li", {}, icon(symbol), html("b", {}, what), " ", html("span", {}, detail));
