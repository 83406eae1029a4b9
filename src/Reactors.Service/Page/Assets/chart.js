// @ts-check
// A plot of several named curves, which is drawn once.

/** @import { Chart, Curve, Variable } from "../contract.js" */
import { html } from "./dom.js";
import { dayOf, limitsOf, monthOf, timeOf } from "./format.js";
import { axisStyle, fitToSize } from "./plot.js";

// After the page's own pen, Okabe and Ito's colours, without those that the page keeps for alarms.
const PALETTE = ["#24384d", "#b8651b", "#009e73", "#cc79a7", "#56b4e9"];
const [DASHED, MARKERS] = [1, 2];
const [DAY, MONTH] = [86400, 28 * 86400];

/**
 * @param {Chart} chart
 * @param {Variable} [variable] What the y axis shows, if its limits are to be drawn where the curves come near them.
 * @returns {{ element: HTMLElement, dispose(): void }}
 */
export function chartFigure(chart, variable) {
  const curves = [...chart.curves.filter(({ x }) => x.length > 0), ...limitLines(chart, variable)];
  const values = [...curves.flatMap(({ y }) => y), chart.reaches].filter((value) => value !== null);
  const area = html("div", { class: "plot" });
  const plot = new uPlot(
    {
      width: 300,
      height: 150,
      padding: [8, 24, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: chart.x === null }, y: { range: () => uPlot.rangeNum(Math.min(...values), Math.max(...values), 0.05, true) } },
      axes: [
        { ...axisStyle(), size: 24, space: 70, ...(chart.x === null ? { values: dateLabels } : {}) },
        { ...axisStyle(), size: 52, space: 30, values: (_plot, ticks) => ticks.map((tick) => `${Number(tick.toPrecision(6))}`) },
      ],
      series: [{}, ...curves.map(seriesOf)],
    },
    curves.length > 0 ? uPlot.join(curves.map(inOrder)) : [[]],
    area,
  );
  const sizer = fitToSize(plot, area);
  const caption = html("figcaption", {}, html("b", {}, chart.title), html("span", { class: "unit" }, chart.y));
  const keys = curves.filter(({ name }) => name !== "").map(keyOf);
  const foot = html("div", { class: "legend" }, ...keys, chart.x === null ? null : html("span", { class: "across" }, chart.x));
  return {
    element: html("figure", { class: "chart" }, caption, area, foot),
    dispose() {
      sizer.disconnect();
      plot.destroy();
    },
  };
}

/** @type {uPlot.Axis.DynamicValues} */
const dateLabels = (_plot, ticks, _axis, _space, step) =>
  ticks.map((tick) => (step >= MONTH ? monthOf(tick) : step >= DAY ? dayOf(tick) : timeOf(tick).slice(0, 5)));

/**
 * @param {Chart} chart
 * @param {Variable | undefined} variable
 * @returns {Curve[]}
 */
function limitLines({ curves }, variable) {
  const values = curves.flatMap(({ y }) => y).filter((value) => value !== null);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return (variable ? limitsOf(variable) : [])
    .filter(({ value }) => value >= 2 * low - high && value <= 2 * high - low)
    .map(({ value, label }) => ({ name: label, style: DASHED, colour: -1, x: curves[0].x, y: curves[0].x.map(() => value) }));
}

/** @param {Curve} curve */
const colourOf = ({ colour }) => (colour < 0 ? "#c4161c" : PALETTE[colour % PALETTE.length]);

/**
 * @param {Curve} curve
 * @returns {uPlot.Series}
 */
const seriesOf = (curve) =>
  curve.style === MARKERS
    ? { stroke: colourOf(curve), paths: () => null, points: { show: true, size: 9, width: 2, fill: "#fff" } }
    : { stroke: colourOf(curve), points: { show: false }, ...(curve.style === DASHED ? { width: 1.3, dash: [6, 4] } : { width: 2 }) };

/**
 * @param {Curve} curve
 * @returns {uPlot.AlignedData}
 */
function inOrder({ x, y }) {
  const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
  return [order.map((i) => x[i]), order.map((i) => y[i])];
}

/** @param {Curve} curve */
function keyOf(curve) {
  const key = html("i", { class: ["key-estimate", "key-ahead", "key-sample"][curve.style] });
  key.style.borderColor = colourOf(curve);
  return html("span", {}, key, curve.name);
}
