// @ts-check
// The service's connections, its store and its queue.

/** @import { Connection, Part } from "../contract.js" */
import { html, icon, panel, put } from "./dom.js";

/** @returns {Part} */
export function connectionList() {
  const list = html("dl");
  return {
    element: panel("Connections and store", "connections", [], list),
    show: ({ connections }) =>
      put(list, ...(connections?.map(entry) ?? [html("p", { class: "note" }, "Not known while the service does not answer.")])),
  };
}

/** @param {Connection} connection */
const entry = ({ name, detail, problem }) =>
  html(
    "div",
    problem === null ? {} : { class: "failed" },
    html("dt", {}, name),
    html("dd", {}, detail, problem === null ? null : html("p", {}, icon("maintenance"), problem)),
  );
