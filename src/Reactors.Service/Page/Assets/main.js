// @ts-check
// Lays the page out for its plant, switches the views, and passes each state on to them.

/** @import { Part, Plant, Sight, State } from "../contract.js" */
import { alarmList } from "./alarms.js";
import { getPlant } from "./api.js";
import { catalystView } from "./catalyst.js";
import { byId, html, icon, put } from "./dom.js";
import { engineerView } from "./engineer.js";
import { eventsView } from "./events.js";
import { capitalised } from "./format.js";
import { laboratoryView } from "./laboratory.js";
import { operatorView } from "./operator.js";
import { showStatus } from "./status.js";
import { watch } from "./watch.js";
import { whatIfView } from "./whatif.js";

/** @type {Record<string, (plant: Plant) => Part | null>} A plant has no tab for a view that gives null. */
const VIEWS = {
  operator: operatorView,
  engineer: engineerView,
  catalyst: catalystView,
  "what-if": whatIfView,
  events: eventsView,
  laboratory: laboratoryView,
};

/** @type {{ edition: string, alarms: Part, views: { name: string, part: Part, link: HTMLElement }[] } | null} */
let page = null;
let isLoading = false;

/** @type {State | null} */
let shown = null;

watch((contact) => {
  showStatus(contact);
  const { state } = contact;
  if (state?.edition && page && state.edition !== page.edition) {
    location.reload();
  } else if (state !== shown) {
    shown = state;
    show();
    if (state?.edition && !page && !isLoading) {
      load(state.edition);
    }
  }
});
addEventListener("hashchange", show);

/** @param {string} edition */
async function load(edition) {
  isLoading = true;
  const plant = await getPlant().catch(() => null);
  isLoading = false;
  if (plant) {
    document.title = `${plant.name} · Reactors`;
    put(byId("plant"), plant.name);
    put(byId("role"), roleOf(plant));
    const views = Object.entries(VIEWS).flatMap(([name, build]) => {
      const part = build(plant);
      return part ? [{ name, part, link: html("a", { href: `#${name}`, id: `${name}-link` }) }] : [];
    });
    page = { edition, alarms: alarmList(plant), views };
    byId("links").replaceChildren(...views.map(({ link }) => link));
    byId("views").replaceChildren(...views.map(({ part }) => part.element));
    show();
  }
}

function show() {
  /** @type {Sight} */
  const sight = shown ?? { newest: null, scan: null, truth: null, twin: null, laboratory: null, connections: null };
  const views = page?.views ?? [];
  const chosen = views.find(({ name }) => location.hash === `#${name}`) ?? views.at(0);
  const problems = sight.connections?.filter(({ problem }) => problem !== null).map(({ name }) => name) ?? [];
  for (const view of views) {
    const isFlagged = view.name === "engineer" && problems.length > 0;
    put(view.link, capitalised(view.name), ...(isFlagged ? [icon("maintenance"), problems.join(", ")] : []));
    view.link.ariaCurrent = view === chosen ? "page" : null;
    view.part.element.toggleAttribute("hidden", view !== chosen);
  }
  page?.alarms.show(sight);
  chosen?.part.show(sight);
}

/** @param {Plant} plant */
const roleOf = ({ isEstimated, hasTruth }) =>
  hasTruth ? "Soft sensor on a simulated plant" : isEstimated ? "Soft sensor" : "Simulated plant";
