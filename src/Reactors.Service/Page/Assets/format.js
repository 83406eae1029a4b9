// @ts-check
// Numbers, times and names as people read them.

/** @import { Instrument, Value, Variable } from "../contract.js" */

export const NO_VALUE = "—";

/** An uncertainty is shown as this many standard deviations, which hold 95 % of the errors. */
export const SIGMAS = 2;

const TIME_UNITS = { years: 31557600, d: 86400, h: 3600, min: 60 };

const clock = new Intl.DateTimeFormat("en-GB", { hour: "2-digit", minute: "2-digit", second: "2-digit" });
const day = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short" });
const month = new Intl.DateTimeFormat("en-GB", { month: "short", year: "numeric" });
const zone = new Intl.DateTimeFormat("en-GB", { timeZoneName: "short" });

/**
 * @param {Value | undefined} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  if (value === null || value === undefined) {
    return NO_VALUE;
  }
  const digits = Math.abs(value) < 1e9 ? Math.abs(value).toFixed(decimals) : Math.abs(value).toExponential(2);
  return (value < 0 && Number(digits) > 0 ? "−" : "") + digits;
}

/**
 * A small percentage, such as the CO behind a low-temperature bed, gets one more digit.
 * @param {Value | undefined} value
 * @param {Variable} variable
 */
export const decimalsOf = (value, variable) => variable.decimals + (variable.unit === "%" && value && Math.abs(value) < 1 ? 1 : 0);

/**
 * @param {Value | undefined} value
 * @param {Variable} variable
 */
export const number = (value, variable) => fixed(value, decimalsOf(value, variable));

/**
 * @param {Value | undefined} value
 * @param {Variable} variable
 */
export const measure = (value, variable) => (typeof value === "number" ? `${number(value, variable)} ${variable.unit}`.trim() : NO_VALUE);

/**
 * Rounded up, so that no estimate looks exact.
 * @param {Value} sigma
 * @param {number} decimals
 */
export const margin = (sigma, decimals) =>
  sigma ? `± ${fixed(Math.ceil(SIGMAS * sigma * 10 ** decimals) / 10 ** decimals, decimals)}` : "";

/**
 * A variable's limits, each with a label such as "max 450".
 * @param {Variable} variable
 */
export const limitsOf = ({ low, high, hasAlarm }) =>
  Object.entries({ min: low, max: high }).flatMap(([kind, value]) =>
    value === null ? [] : [{ value, label: `${hasAlarm ? "" : "catalyst "}${kind} ${Number(value.toPrecision(5))}` }],
  );

/**
 * In the largest unit of which it has at least two, as the service writes it. The page counts on when the service is silent.
 * @param {number} seconds
 */
export function duration(seconds) {
  const [unit, size] = Object.entries(TIME_UNITS).find(([, each]) => seconds >= 2 * each) ?? ["s", 1];
  return `${Math.round(seconds / size)} ${unit}`;
}

/** @param {number} time */
export const timeOf = (time) => clock.format(time * 1000);

/** @param {number} time */
export const dayOf = (time) => day.format(time * 1000);

/**
 * Such as "2 Mar 06:10".
 * @param {number} time
 */
export const momentOf = (time) => `${dayOf(time)} ${timeOf(time).slice(0, 5)}`;

/** @param {number} time */
export const monthOf = (time) => month.format(time * 1000);

/** @param {number} time */
export const dateOf = (time) => `${new Date(time * 1000).getDate()} ${monthOf(time)}`;

/** @param {number} time */
export const zoneOf = (time) => zone.formatToParts(time * 1000).find((part) => part.type === "timeZoneName")?.value ?? "";

/**
 * "LTS.Outlet.Dry.CO" becomes "LTS outlet dry CO". The unit's name and the species stay as they are.
 * @param {string} name
 */
export function labelOf(name) {
  const [unit, ...parts] = name.split(".");
  const words = parts.flatMap((part) => part.split(/(?<=[a-z])(?=[A-Z])/));
  return [unit, ...words.map((word) => (/^[A-Z][a-z]+$/.test(word) && word !== "Ar" ? word.toLowerCase() : word))].join(" ");
}

/**
 * A tag with what it measures, in the plant file's words if it has them.
 * @param {Instrument} instrument
 */
export const nameOf = ({ tag, description, variable }) => `${tag} · ${description ?? labelOf(variable)}`;

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
