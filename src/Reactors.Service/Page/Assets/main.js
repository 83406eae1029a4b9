// @ts-check
// Lays the page out for its plant, switches the views, and passes each state on to them.

/** @import { Part, Plant, Sight, State } from "../contract.js" */
import { alarmList } from "./alarms.js";
import { getPlant } from "./api.js";
import { byId, icon, put } from "./dom.js";
import { engineerView } from "./engineer.js";
import { operatorView } from "./operator.js";
import { showStatus } from "./status.js";
import { watch } from "./watch.js";

/** @type {{ edition: string, alarms: Part, views: Record<string, Part> } | null} */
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
    page = { edition, alarms: alarmList(plant), views: { operator: operatorView(plant), engineer: engineerView(plant) } };
    byId("views").replaceChildren(...Object.values(page.views).map((view) => view.element));
    show();
  }
}

function show() {
  /** @type {Sight} */
  const sight = shown ?? { newest: null, scan: null, truth: null, twin: null, connections: null };
  const chosen = location.hash === "#engineer" ? "engineer" : "operator";
  const problems = sight.connections?.filter(({ problem }) => problem !== null).map(({ name }) => name) ?? [];
  put(byId("engineer-link"), "Engineer", ...(problems.length > 0 ? [icon("maintenance"), problems.join(", ")] : []));
  for (const [name, view] of Object.entries(page?.views ?? {})) {
    byId(`${name}-link`).ariaCurrent = name === chosen ? "page" : null;
    view.element.toggleAttribute("hidden", name !== chosen);
  }
  page?.alarms.show(sight);
  page?.views[chosen].show(sight);
}

/** @param {Plant} plant */
const roleOf = ({ isEstimated, hasTruth }) =>
  hasTruth ? "Soft sensor on a simulated plant" : isEstimated ? "Soft sensor" : "Simulated plant";
