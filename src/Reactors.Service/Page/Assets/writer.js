// @ts-check
// Sends values to the service, and shows why it refused any.

import { write } from "./api.js";
import { html, icon, put } from "./dom.js";

export class Writer {
  element = html("p", { class: "refusal", role: "alert" });
  #path;

  constructor(path = "page/twin") {
    this.#path = path;
  }

  /**
   * @param {Record<string, number | string>} values
   * @returns {Promise<boolean>} Whether all of them took effect.
   */
  async write(values) {
    const refusals = await write(this.#path, values);
    put(this.element, ...(refusals.length > 0 ? [icon("failure"), refusals.join(" ")] : []));
    return refusals.length === 0;
  }
}

/**
 * @param {() => void} submit
 * @param {Element[]} children
 */
export function form(submit, ...children) {
  const element = html("form", {}, ...children);
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  return element;
}

/** @param {string} label */
export const numberField = (label) => html("input", { type: "number", step: "any", required: "", "aria-label": label });
