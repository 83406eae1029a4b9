// @ts-check
// Whether to trust the page: the NE 107 status with its reasons, and the age of the data.

/** @import { Contact } from "./watch.js" */
import { byId, html, icon, put } from "./dom.js";
import { capitalised, dayOf, duration, timeOf, zoneOf } from "./format.js";

/** By the value of the variable Status. */
export const STATUSES = [
  { symbol: "normal", advice: "The values can be used." },
  { symbol: "failure", advice: "No value is calculated." },
  { symbol: "function-check", advice: "Do not rely on the values yet." },
  { symbol: "out-of-specification", advice: "The values may be wrong." },
  { symbol: "maintenance", advice: "The values can still be used." },
];

const NOT_LIVE = { symbol: "stale", title: "Not live", advice: "No current value is shown. Trends show the past only." };
const STARTING = { symbol: "function-check", title: "Starting", advice: "Waiting for the first scan." };

/** @param {Contact} contact */
export function showStatus(contact) {
  const { state, age, isLost } = contact;
  const scan = state?.scan;
  const withoutScan = isLost || age !== null ? NOT_LIVE : STARTING;
  const { symbol, title, advice } = scan ? { ...STATUSES[scan.status], title: capitalised(scan.statusName) } : withoutScan;
  const reasons = reasonsOf(contact).map((reason) => html("li", {}, reason));

  byId("status").className = symbol;
  put(
    byId("status"),
    icon(symbol),
    html("div", { class: "verdict" }, html("strong", {}, title), html("span", {}, advice)),
    html("ul", {}, ...reasons),
  );
  put(byId("age"), age === null ? "No data" : `Data ${duration(Math.max(age, 1))} old`);
  put(byId("clock"), scan ? `${dayOf(scan.time)} ${timeOf(scan.time)} ${zoneOf(scan.time)}` : "");
  document.body.classList.toggle("not-live", symbol === NOT_LIVE.symbol);
}

/** @param {Contact} contact */
function reasonsOf({ state, age, isLost }) {
  if (isLost) {
    return ["The service does not answer. The page keeps trying, and comes back by itself."];
  }
  return state?.scan?.reasons ?? (age === null ? [] : ["The service answers, but its scans have stopped."]);
}
