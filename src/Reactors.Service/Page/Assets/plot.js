// @ts-check
// One plot, on uPlot.

/** @import { Layer, Period, Trace, Value, Variable } from "../contract.js" */
import { annotations } from "./annotations.js";
import { html, put } from "./dom.js";
import { dateOf, dayOf, fixed, measure, monthOf, timeOf } from "./format.js";
import { isEmpty, rangeOf } from "./range.js";

/**
 * @typedef {object} Picture
 * @property {[number, number]} span Of the x axis.
 * @property {Variable} variable What the y axis shows, with its limits.
 * @property {Trace} [estimate]
 * @property {Value[]} [low] The band, at the estimate's x.
 * @property {Value[]} [high]
 * @property {Trace | null} [truth]
 * @property {Trace} [lookAhead]
 * @property {Trace} [samples]
 * @property {Mark[]} [marks]
 * @property {Layer[]} [layers] Of the bed along which x runs.
 * @property {number[]} [reach] More values that the y axis must hold.
 * @property {Period[]} [doubts]
 * @property {number} [now] Where the future begins.
 * @property {number} [moment] The time of an event, to be marked.
 */

/** @typedef {{ x: number, y: number, element: HTMLElement }} Mark */

const NOTHING = { x: [], y: [] };
const FONT = `12px ${getComputedStyle(document.body).fontFamily}`;
const [DAY, MONTH] = [86400, 28 * 86400];

/** @param {string} name */
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

export const axisStyle = () => ({
  stroke: colour("soft"),
  font: FONT,
  grid: { stroke: colour("grid"), width: 1 },
  ticks: { show: false },
  gap: 4,
});

/**
 * Keeps a chart as large as its element.
 * @param {uPlot} chart
 * @param {Element} element
 */
export function fitToSize(chart, element) {
  const observer = new ResizeObserver(([{ contentRect: size }]) => size.width > 0 && chart.setSize({ width: size.width, height: size.height }));
  observer.observe(element);
  return observer;
}

export class Plot {
  element = html("div", { class: "plot" });

  /** Says what lies under the pointer. */
  probe = html("span", { class: "probe" });

  #overlay = html("div", { class: "overlay" });
  #xUnit;
  #chart;

  /** @type {Picture | null} */
  #picture = null;

  /** @param {string | null} xUnit Null for time. */
  constructor(xUnit) {
    this.#xUnit = xUnit;
    this.#chart = new uPlot(this.#options(), [[], [], [], [], [], [], []], this.element);
    this.#chart.over.append(this.#overlay);
    fitToSize(this.#chart, this.element);
  }

  /** Pixels between the axes. */
  get width() {
    return this.#chart.over.clientWidth;
  }

  /** @param {Picture} picture */
  show(picture) {
    const { estimate = NOTHING, low, high, truth, lookAhead, samples } = picture;
    const edges = [low, high].map((edge) => edge && { x: estimate.x, y: edge });
    const traces = [...edges, truth, estimate, lookAhead, samples].map((trace) => trace ?? NOTHING);
    this.#picture = picture;
    this.#chart.setData(uPlot.join(traces.map(({ x, y }) => [x, y])));
  }

  /** @returns {uPlot.Options} */
  #options() {
    const axis = axisStyle();
    const line = { points: { show: false } };
    return {
      width: 300,
      height: 150,
      padding: [8, 18, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      scales: {
        x: { time: this.#xUnit === null, range: () => this.#picture?.span ?? [0, 1] },
        y: { range: () => (this.#picture ? rangeOf(this.#picture) : [0, 1]) },
      },
      axes: [
        { ...axis, size: 24, space: 70, values: (_chart, ticks, _axis, _space, step) => ticks.map((tick) => this.#xLabel(tick, step)) },
        { ...axis, size: 48, space: 22, values: (_chart, ticks, _axis, _space, step) => ticks.map((tick) => this.#yLabel(tick, step)) },
      ],
      series: [
        {},
        { ...line, width: 0 },
        { ...line, width: 0 },
        { ...line, stroke: colour("truth"), width: 2, dash: [2, 3] },
        { stroke: colour("pen"), width: 2, points: { show: false, filter: isolated, size: 4, fill: colour("pen") } },
        { ...line, stroke: colour("pen"), width: 2, dash: [7, 4] },
        { stroke: colour("ink"), paths: () => null, points: { show: true, size: 7, width: 1.3, fill: "#fff" } },
      ],
      bands: [{ series: [2, 1], fill: colour("band") }],
      hooks: { draw: [() => this.#overlay.replaceChildren(...annotations(this.#picture))], setCursor: [() => this.#readCursor()] },
    };
  }

  /**
   * @param {number} tick
   * @param {number} step
   */
  #yLabel(tick, step) {
    return isEmpty(this.#picture) ? "" : fixed(tick, digitsOf(step));
  }

  /**
   * @param {number} tick
   * @param {number} step
   */
  #xLabel(tick, step) {
    if (this.#xUnit !== null) {
      return `${fixed(tick, digitsOf(step))} ${this.#xUnit}`;
    }
    if (step >= MONTH) {
      return monthOf(tick);
    }
    const time = timeOf(tick);
    return step >= DAY || time === "00:00:00" ? dayOf(tick) : step < 60 ? time : time.slice(0, 5);
  }

  #readCursor() {
    const left = this.#chart.cursor.left ?? -1;
    const { estimate = NOTHING, lookAhead = NOTHING, variable } = this.#picture ?? {};
    const [xs, ys] = [
      [...estimate.x, ...lookAhead.x],
      [...estimate.y, ...lookAhead.y],
    ];
    if (left < 0 || xs.length === 0 || !variable) {
      put(this.probe);
      return;
    }

    const x = this.#chart.posToVal(left, "x");
    const nearest = xs.reduce((best, at, i) => (Math.abs(at - x) < Math.abs(xs[best] - x) ? i : best), 0);
    put(this.probe, `${this.#placeOf(xs[nearest])}: ${measure(ys[nearest], variable)}`);
  }

  /** @param {number} x */
  #placeOf(x) {
    const [start, end] = this.#picture?.span ?? [x, x];
    if (this.#xUnit !== null) {
      return `${fixed(x, 2)} ${this.#xUnit}`;
    }
    return end - start > 6 * MONTH ? dateOf(x) : `${dayOf(x)} ${timeOf(x)}`;
  }
}

/**
 * The digits that a tick needs, such as 2 for steps of 0.25.
 * @param {number} step
 */
const digitsOf = (step) => (`${Number(step.toFixed(8))}`.split(".")[1] ?? "").length;

/**
 * The points that have a gap on both sides, and that a line alone would not show.
 * @param {uPlot} chart
 * @param {number} series
 */
function isolated(chart, series) {
  const own = [...chart.data[series].entries()].filter(([, value]) => value !== undefined);
  return own
    .filter(([, value], i) => value !== null && (own[i - 1]?.[1] ?? null) === null && (own[i + 1]?.[1] ?? null) === null)
    .map(([index]) => index);
}
