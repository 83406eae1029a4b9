// @ts-check
// The twin's inputs and set points. All that were edited go in one write, as the feed's fractions must.

/** @import { Handle, Part, Plant } from "../contract.js" */
import { button, html, panel, put } from "./dom.js";
import { labelOf } from "./format.js";
import { Writer, form, numberField } from "./writer.js";

/**
 * @param {Plant} plant
 * @returns {Part}
 */
export function handlePanel(plant) {
  const writer = new Writer();
  const rows = plant.handles.filter(({ kind }) => kind === "process").map(row);
  const submit = html("button", {}, "Apply");
  const forget = () => rows.forEach(({ field }) => field.classList.remove("edited"));

  async function apply() {
    const edited = rows.filter(({ field }) => field.classList.contains("edited"));
    if (await writer.write(Object.fromEntries(edited.map(({ handle, field }) => [handle.name, field.valueAsNumber])))) {
      forget();
    }
  }

  const list = html("div", { class: "scroll" }, ...rows.map(({ element }) => element));
  const tools = html("div", { class: "tools" }, button("Discard", forget), submit);
  return {
    element: panel("Handles", "handles", [], form(apply, list, writer.element, tools)),
    show({ twin }) {
      submit.disabled = !twin;
      for (const { handle, field, note } of rows) {
        const setting = twin?.settings[handle.name];
        const value = setting ? `${Number(setting.value.toFixed(handle.decimals + 1))}` : "";
        field.disabled = !setting || setting.heldBy !== null;
        put(note, setting?.heldBy ?? (handle.isDiscrete ? handle.description : null));
        if (field.disabled) {
          field.classList.remove("edited");
        }
        if (!field.classList.contains("edited") && field.value !== value) {
          field.value = value;
        }
      }
    },
  };
}

/** @param {Handle} handle */
function row(handle) {
  const [field, note] = [numberField(labelOf(handle.name)), html("small")];
  field.addEventListener("input", () => field.classList.add("edited"));
  const element = html(
    "label",
    { title: handle.description },
    html("span", {}, labelOf(handle.name)),
    field,
    html("span", { class: "unit" }, handle.unit),
    note,
  );
  return { handle, field, note, element };
}
