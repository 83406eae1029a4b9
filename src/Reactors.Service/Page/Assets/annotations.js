// @ts-check
// What lies over a plot's canvas: limits, marks, the future, and the periods of doubt.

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
    element.classList.toggle("near-bottom", down > 0.88);
    return element;
  }

  const limits = limitsOf(variable).map(({ value, label }) => {
    const arrow = value > most ? "↑ " : value < least ? "↓ " : "";
    return place(html("div", { class: arrow ? "limit-line beyond" : "limit-line" }, html("span", {}, arrow + label)), start, value);
  });
  const strips = doubts
    .filter(({ from, to }) => to > start && from < end)
    .map(({ from, to }) => {
      const strip = place(html("div", { class: "doubt" }), from, least);
      strip.style.right = `${100 * clamp((end - to) / (end - start))}%`;
      return strip;
    });
  const future = now !== undefined && now < end ? [place(html("div", { class: "future" }), now, most)] : [];
  const marked = moment !== undefined && moment >= start && moment <= end ? [place(html("div", { class: "moment" }), moment, most)] : [];
  return [...future, ...marked, ...strips, ...limits, ...marks.map(({ element, x, y }) => place(element, x, y))];
}

/** @param {number} share */
const clamp = (share) => Math.min(Math.max(share, 0), 1);
