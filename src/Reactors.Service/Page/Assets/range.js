// @ts-check
// Chooses a plot's y axis.

/** @import { Picture } from "./plot.js" */
import { decimalsOf } from "./format.js";

// The y axis holds at least this many of the last digit shown, so that a quiet signal looks quiet.
const LEAST_SPAN = 20;

/** @param {Picture} picture */
function valuesOf({ span, estimate, truth, lookAhead, samples }) {
  return [estimate, truth, lookAhead, samples]
    .flatMap((trace) => trace?.y.filter((_, i) => trace.x[i] <= span[1]) ?? [])
    .filter((value) => value !== null);
}

/** @param {Picture | null} picture */
export const isEmpty = (picture) =>
  picture === null || (valuesOf(picture).length === 0 && !(picture.marks?.length && picture.reach?.length));

/**
 * @param {Picture} picture
 * @returns {[number, number]}
 */
export function rangeOf(picture) {
  const { variable, estimate, low = [], high = [], doubts = [], reach = [] } = picture;
  const values = [...valuesOf(picture), ...reach];
  if (values.length === 0) {
    return [0, 1];
  }

  // While in doubt the band counts only up to twice its usual width, so that the wide one of a warm-up does not flatten all the rest.
  const widths = high.flatMap((top, i) => (top === null ? [] : [top - (low[i] ?? top)])).sort((a, b) => a - b);
  const allowed = widths[widths.length >> 1] ?? 0;
  const [lowest, highest] = [Math.min(...values), Math.max(...values)];
  const edges = (estimate?.x ?? []).flatMap((x, i) => {
    const slack = doubts.some(({ from, to }) => from <= x && x <= to) ? allowed : Infinity;
    return [low[i], high[i]].flatMap((edge) =>
      typeof edge === "number" ? [Math.min(Math.max(edge, lowest - slack), highest + slack)] : [],
    );
  });
  let [least, most] = [Math.min(lowest, ...edges), Math.max(highest, ...edges)];
  const shortfall = Math.max(0, LEAST_SPAN * 10 ** -decimalsOf(highest, variable) - (most - least));
  [least, most] = [least - shortfall / 2, most + shortfall / 2];

  // A limit comes into view once it is near. A far one would flatten the curve, and is named at the edge instead.
  const near = [variable.low, variable.high]
    .filter((limit) => limit !== null)
    .filter((limit) => Math.max(limit - most, least - limit) < 1.5 * (most - least));
  [least, most] = [Math.min(least, ...near), Math.max(most, ...near)];
  const room = 0.12 * (most - least);
  return [least >= 0 ? Math.max(least - room, 0) : least - room, most + room];
}
