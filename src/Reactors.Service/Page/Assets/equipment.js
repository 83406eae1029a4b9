// @ts-check
// The symbols of the flow diagram. Gas enters and leaves each along its bottom edge, where the train's pipe runs.

/** @import { Bed, Part, Plant, Unit } from "../contract.js" */
import { put, svg } from "./dom.js";
import { isPresent } from "./readout.js";

// The vessel's packing, in its drawing's coordinates.
const [TOP, BOTTOM, LEFT, RIGHT] = [52, 172, 36, 100];

/**
 * @param {string} kind
 * @param {string} d
 */
const path = (kind, d) => svg("path", { class: kind, d });

/**
 * A layer of catalyst is crossed, as on a flow sheet. One of inert balls is a row of them.
 * @param {number} top
 * @param {number} bottom
 * @param {boolean} isInert
 */
const packing = (top, bottom, isInert) => [
  path(isInert ? "packing inert" : "packing", `M${LEFT} ${top}H${RIGHT}V${bottom}H${LEFT}z`),
  isInert
    ? path("balls", `M${LEFT + 5} ${(top + bottom) / 2}H${RIGHT - 2}`)
    : path("hatch", `M${LEFT} ${top}L${RIGHT} ${bottom}M${RIGHT} ${top}L${LEFT} ${bottom}`),
];

/**
 * A downflow bed, with its layers, its thermocouples and its hotspot at their depths.
 * @param {Plant} plant
 * @param {string} name
 * @param {Bed} bed
 * @returns {Part}
 */
export function vessel(plant, name, bed) {
  /** @param {number} depth */
  const level = (depth) => Math.round(TOP + (depth / bed.length) * (BOTTOM - TOP));

  const marks = svg("g");
  const element = svg(
    "svg",
    { class: "vessel", viewBox: "0 0 120 220", "aria-hidden": "true" },
    path("pipe", "M0 218.5H8V6H68V22M68 196V218.5H120"),
    path("arrow", "M62 17h12l-6 11z"),
    path("shell", `M${LEFT} 46a32 18 0 0 1 64 0V178a32 18 0 0 1-64 0z`),
    ...bed.layers.flatMap(({ top, bottom, isInert }) => packing(level(top), level(bottom), isInert)),
    marks,
  );

  return {
    element,
    show({ scan }) {
      const hotspot = scan?.values[`${name}.HotspotPosition`].value ?? null;
      const wells = bed.thermocouples
        .filter(({ depth }) => depth > 0)
        .flatMap(({ tag, depth }) => {
          const y = level(depth) + (depth < bed.length ? 0 : 10);
          const isOut = (scan?.readings[tag]?.health ?? "ok") !== "ok";
          const head = isOut
            ? svg("use", { href: "#maintenance", x: LEFT - 21, y: y - 9, width: 18, height: 18 })
            : svg("circle", { class: "well-head", cx: LEFT - 11, cy: y, r: 3.5 });
          return [path("well", `M${LEFT - 9} ${y}h20`), head];
        });
      const bypass = isPresent(plant, scan, `${name}.Bypass`) ? path("bypass", "M68 6H117V208H68") : null;
      put(marks, bypass, ...wells, hotspot === null ? null : path("hotspot", `M${RIGHT + 2} ${level(hotspot)}l11-6.5v13z`));
    },
  };
}

/** @type {Record<Exclude<Unit["kind"], "bed">, () => SVGElement[]>} */
const INLINE = {
  cooler: () => [
    svg("circle", { class: "shell", cx: 32, cy: 40, r: 21 }),
    path("line", "M32 68V52l-10-7 20-10-10-7V10"),
    path("arrow", "M27 12h10l-5-9z"),
  ],
  quench: () => [
    path("shell", "M12 25H52V55H12z"),
    path("line", "M32 3V34M32 34 22 49M32 34V50M32 34 42 49"),
    path("arrow", "M27 12h10l-5 9z"),
  ],
  steam: () => [path("line", "M32 3V26"), path("arrow", "M26 21h12l-6 11z"), svg("circle", { class: "shell", cx: 32, cy: 40, r: 8 })],
  burner: () => [
    path("shell", "M16 22H48a12 18 0 0 1 0 36H16a12 18 0 0 1 0-36z"),
    path("line", "M32 28c2 7 8 9 8 16a8 8 0 0 1-16 0c0-3 1-5 3-7l2 4c2-4 3-8 3-13z"),
  ],
  reformer: () => [
    path("shell", "M10 60V22L24 13V3H40V13L54 22V60z"),
    path("line", "M21 25V56M32 25V56M43 25V56M21 25H43M21 56H43"),
  ],
  separator: () => [
    path("shell", "M20 16a12 8 0 0 1 24 0V50a12 8 0 0 1-24 0z"),
    path("line", "M20 19H44M20 46H44M32 58V62"),
    path("arrow", "M27 61h10l-5 8z"),
  ],
  other: () => [path("shell", "M12 25H52V55H12z")],
};

/**
 * A unit that sits on the pipe.
 * @param {keyof typeof INLINE} kind
 */
export const inlineUnit = (kind) => svg("svg", { class: "inline-unit", viewBox: "0 0 64 70", "aria-hidden": "true" }, ...INLINE[kind]());
