// @ts-check
// What lies over a plot's canvas: limits, marks, a bed's layers, the future, and the periods of doubt.

/** @import { Picture } from "./plot.js" */
import { html } from "./dom.js";
import { limitsOf } from "./format.js";
import { isEmpty, rangeOf } from "./range.js";

/** @param {Picture | null} picture */
export function annotations(picture) {
  if (picture === null || isEmpty(picture)) {
    return [html("div", { class: "no-data" }, "No data")];
  }

  const {
    variable,
    marks = [],
    doubts = [],
    layers = [],
    now,
    moment,
    span: [start, end],
  } = picture;
  const [least, most] = rangeOf(picture);

  /**
   * A place beyond the axes goes to their edge.
   * @param {HTMLElement} element
   * @param {number} x
   * @param {number} y
   */
  function place(element, x, y) {
    const [across, down] = [clamp((x - start) / (end - start)), clamp((most - y) / (most - least))];
    Object.assign(element.style, { left: `${100 * across}%`, top: `${100 * down}%` });
    element.classList.toggle("near-left", across < 0.05);
    element.classList.toggle("near-right", across > 0.85);
    element.classList.toggle("near-top", down < 0.12);
    element.classList.toggle("near-bottom", down > 0.8);
    return element;
  }

  /**
   * @param {HTMLElement} element
   * @param {number} from
   * @param {number} to
   * @param {number} y
   */
  function stretch(element, from, to, y) {
    element.style.right = `${100 * clamp((end - to) / (end - start))}%`;
    return place(element, from, y);
  }

  const limits = limitsOf(variable).map(({ value, label }) => {
    const arrow = value > most ? "↑ " : value < least ? "↓ " : "";
    return place(html("div", { class: arrow ? "limit-line beyond" : "limit-line" }, html("span", {}, arrow + label)), start, value);
  });
  const strips = doubts
    .filter(({ from, to }) => to > start && from < end)
    .map(({ from, to }) => stretch(html("div", { class: "doubt" }), from, to, least));
  const zones = (layers.length > 1 ? layers : []).map(({ catalyst, top, bottom, isInert }) =>
    stretch(html("div", { class: isInert ? "layer inert" : "layer" }, isInert ? null : catalyst), top, bottom, most),
  );
  const future = now !== undefined && now < end ? [place(html("div", { class: "future" }), now, most)] : [];
  const marked = moment !== undefined && moment >= start && moment <= end ? [place(html("div", { class: "moment" }), moment, most)] : [];
  return [...zones, ...future, ...marked, ...strips, ...limits, ...marks.map(({ element, x, y }) => place(element, x, y))];
}

/** @param {number} share */
const clamp = (share) => Math.min(Math.max(share, 0), 1);
