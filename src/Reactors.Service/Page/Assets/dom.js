// @ts-check
// Builds elements. Text only ever becomes a text node.

/** @typedef {Node | string | null} Child */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * One of the symbols in index.html. Words always stand beside it, so a screen reader passes over it.
 * @param {string} name
 */
export const icon = (name) => svg("svg", { class: "icon", "aria-hidden": "true" }, svg("use", { href: `#${name}` }));

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {string} title
 * @param {string} kind Its class.
 * @param {Child[]} tools What stands beside the title.
 * @param {Child[]} content
 */
export const panel = (title, kind, tools, ...content) =>
  html(
    "section",
    { class: `panel ${kind}`, "aria-label": title },
    html("div", { class: "heading" }, html("h2", {}, title), ...tools),
    ...content,
  );

/**
 * @param {string} text
 * @param {() => void} act
 * @param {Attributes} attributes
 */
export function button(text, act, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, text);
  element.addEventListener("click", act);
  return element;
}

/**
 * Replaces an element's content only if it differs, so that a selection survives and a screen reader is told once.
 * @param {Element} element
 * @param {Child[]} children
 */
export function put(element, ...children) {
  const next = fill(/** @type {Element} */ (element.cloneNode()), {}, children);
  if (!next.isEqualNode(element)) {
    element.replaceChildren(...next.childNodes);
  }
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children.filter((child) => child !== null));
  return element;
}
