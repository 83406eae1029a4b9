// @ts-check
// A board of trends from the local store, all over the same span of time.

/** @import { Plant, Scan, Sight, Trend } from "../contract.js" */
import { csvAddress, getTrends } from "./api.js";
import { button, html, panel, put } from "./dom.js";
import { dateOf, momentOf } from "./format.js";
import { Pen } from "./pen.js";

const [MINUTE, HOUR, DAY, YEAR] = [60, 3600, 86400, 365 * 86400];
const SPANS = {
  "10 min": 10 * MINUTE,
  "1 h": HOUR,
  "4 h": 4 * HOUR,
  "24 h": DAY,
  "7 d": 7 * DAY,
  "30 d": 30 * DAY,
  "1 y": YEAR,
  "5 y": 5 * YEAR,
};

// The service thins a span to this many points, so there is nothing new to fetch until one more has passed.
const POINTS = 600;

// The look-ahead takes no more than this share of the span.
const FUTURE = 0.5;

export class TrendBoard {
  #span;
  #spanButtons;
  #now = button("Now", () => {
    this.visit(undefined);
    this.onNow();
  });
  #until = html("span", { class: "until" });
  #download = html("a", { class: "button", download: "" }, "CSV");

  /** @type {number | null} Where the span ends; null to follow the newest scan. */
  #end = null;

  /** @type {number | undefined} The time of an event, which is marked, and stays in the middle when the span changes. */
  #moment;

  /** Called when the user goes back to the present. */
  onNow = () => {};

  /** @type {Scan | null} */
  #scan = null;
  #newest = 0;

  /** @type {Record<string, Trend | undefined>} */
  #trends = {};

  /** @type {{ choice: string, to: number } | null} What the trends were fetched for. */
  #fetched = null;
  #canFetch = false;
  #isFetching = false;

  /**
   * @param {Plant} plant
   * @param {string} title
   * @param {string[]} names What the pens show at first.
   * @param {Element} key
   */
  constructor(plant, title, names, key) {
    // A young service opens on a span that it can fill.
    this.#span = [SPANS["10 min"], SPANS["1 h"]].find((span) => span > plant.history) ?? SPANS["4 h"];
    this.pens = names.map((name) => new Pen(plant, name, () => this.#update()));
    this.#spanButtons = Object.entries(SPANS).map(([label, span]) => ({ span, element: button(label, () => this.#zoom(span)) }));
    const tools = html(
      "div",
      { class: "tools" },
      html("div", { class: "joined", role: "group", "aria-label": "Span" }, ...this.#spanButtons.map(({ element }) => element)),
      html(
        "div",
        { class: "joined" },
        button("‹", () => this.#move(this.#to - this.#span / 2), { "aria-label": "Earlier" }),
        button("›", () => this.#move(this.#to + this.#span / 2), { "aria-label": "Later" }),
        this.#now,
      ),
      this.#download,
    );
    this.element = panel(
      title,
      "trends",
      [this.#until, key, tools],
      html("div", { class: "figures-grid" }, ...this.pens.map((pen) => pen.element)),
    );
  }

  /** @param {Sight} sight */
  show({ scan, newest }) {
    this.#scan = scan;
    this.#newest = newest ?? this.#newest;
    this.#canFetch = newest !== null;

    // A recent event is followed only until it is in the middle. After that it would leave the span.
    if (this.#end === null && this.#moment !== undefined && this.#moment + this.#span / 2 < this.#newest) {
      this.#end = this.#moment + this.#span / 2;
    }
    this.#update();
  }

  /** @param {number | undefined} moment Undefined for the present. */
  visit(moment) {
    this.#moment = moment;
    this.#move(moment === undefined ? null : moment + this.#span / 2);
  }

  get #to() {
    return this.#end ?? this.#newest;
  }

  get #query() {
    return { names: this.pens.map((pen) => pen.name), from: this.#to - this.#span, to: this.#to };
  }

  /** @param {number} span */
  #zoom(span) {
    this.#span = span;
    this.#move(this.#moment === undefined ? this.#end : this.#moment + span / 2);
  }

  /** @param {number | null} end */
  #move(end) {
    this.#end = end !== null && end < this.#newest ? end : null;
    this.#update();
  }

  #update() {
    this.#spanButtons.forEach(({ span, element }) => (element.ariaPressed = `${span === this.#span}`));
    this.#now.ariaPressed = `${this.#end === null && this.#moment === undefined}`;
    this.#download.href = csvAddress(this.#query);
    put(this.#until, this.#end === null ? null : `The past, until ${this.#nameOf(this.#end)}`);
    this.#draw();
    this.#fetch();
  }

  /** @param {number} time */
  #nameOf(time) {
    return this.#newest - time < YEAR / 2 ? momentOf(time) : dateOf(time);
  }

  #draw() {
    const scan = this.#end === null ? this.#scan : null;
    const horizon = Math.max(this.#to, ...this.pens.map((pen) => scan?.lookAhead[pen.name]?.x.at(-1) ?? 0));
    const to = Math.min(horizon, this.#to + FUTURE * this.#span);
    this.pens.forEach((pen) => pen.show([this.#to - this.#span, to], this.#trends[pen.name], scan, this.#moment));
  }

  async #fetch() {
    const query = this.#query;
    const choice = JSON.stringify([query.names, this.#span, this.#end]);
    const isCurrent = this.#fetched?.choice === choice && Math.abs(query.to - this.#fetched.to) < this.#span / POINTS;
    if (isCurrent || this.#isFetching || !this.#canFetch) {
      return;
    }

    // After a failure the next scan tries again, and the status says what is wrong.
    this.#isFetching = true;
    const trends = await getTrends(query).catch(() => null);
    this.#isFetching = false;
    if (trends) {
      [this.#trends, this.#fetched] = [trends, { choice, to: query.to }];
      this.#update();
    }
  }
}
