// @ts-check
// The twin's clock.

/** @import { Part } from "../contract.js" */
import { button, html, panel, put } from "./dom.js";
import { Writer } from "./writer.js";

const SPEED = "Simulation.Speed";
const SPEEDS = [0, 1, 10, 60, 300];

/** @returns {Part} */
export function speedPanel() {
  const writer = new Writer();
  const buttons = SPEEDS.map((speed) => button(speed === 0 ? "Pause" : `${speed}×`, () => writer.write({ [SPEED]: speed })));
  const clock = html("span", { class: "note", id: "simulated-time" });
  return {
    element: panel(
      "Simulation",
      "speed",
      [clock],
      html("div", { class: "joined", role: "group", "aria-label": "Speed" }, ...buttons),
      writer.element,
    ),
    show({ twin }) {
      const speed = twin?.settings[SPEED].value;
      put(clock, twin ? `${elapsed(twin.time)} at ${speed}×` : "");
      buttons.forEach((element, i) => Object.assign(element, { disabled: !twin, ariaPressed: `${SPEEDS[i] === speed}` }));
    },
  };
}

/** @param {number} seconds */
const elapsed = (seconds) =>
  [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) => `${Math.floor(part)}`.padStart(2, "0")).join(":");
