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
  const scan = contact.state?.scan;
  const { symbol, title, advice } = verdictOf(contact);
  const reasons = reasonsOf(contact).map((reason) => html("li", {}, reason));

  byId("status").className = symbol;
  put(
    byId("status"),
    icon(symbol),
    html("div", { class: "verdict" }, html("strong", {}, title), html("span", {}, advice)),
    html("ul", {}, ...reasons),
  );
  put(byId("age"), ageOf(contact));
  put(byId("clock"), scan ? `${dayOf(scan.time)} ${timeOf(scan.time)} ${zoneOf(scan.time)}` : "");
  document.body.classList.toggle("not-live", symbol === NOT_LIVE.symbol);
  document.body.classList.toggle("no-link", contact.state?.isLinkLost === true);
}

/** @param {Contact} contact */
function verdictOf({ state, age, isLost }) {
  if (!state?.scan) {
    return isLost || age !== null ? NOT_LIVE : STARTING;
  }

  const { symbol, advice } = STATUSES[state.scan.status];
  const name = capitalised(state.scan.statusName);
  if (state.isLinkLost) {
    return { symbol, title: "No link to the plant", advice: `${name}. ${advice}` };
  }
  if (state.scan.upsets.length > 0) {
    const beds = new Set(state.scan.upsets.map((variable) => variable.split(".")[0]));
    return { symbol: "upset", title: `Process upset in ${[...beds].join(", ")}`, advice: `${name}. Check the plant now.` };
  }
  return { symbol, title: name, advice };
}

/**
 * Scans go on without the link, but their age is then not that of any data.
 * @param {Contact} contact
 */
function ageOf({ state, age }) {
  if (state?.isLinkLost) {
    return "No data from the plant";
  }
  return age === null ? "No data" : `Data ${duration(Math.max(age, 1))} old`;
}

/** @param {Contact} contact */
function reasonsOf({ state, age, isLost }) {
  if (isLost) {
    return ["The service does not answer. The page keeps trying, and comes back by itself."];
  }
  return state?.scan?.reasons ?? (age === null ? [] : ["The service answers, but its scans have stopped."]);
}
