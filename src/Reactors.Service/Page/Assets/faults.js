// @ts-check
// Breaks and mends things in the twin.

/** @import { Handle, Part, Plant } from "../contract.js" */
import { button, html, panel, put } from "./dom.js";
import { labelOf, nameOf } from "./format.js";
import { Writer, form, numberField } from "./writer.js";

/**
 * @param {Plant} plant
 * @returns {Part}
 */
export function faultPanel(plant) {
  const writer = new Writer();
  const faults = plant.handles.filter(({ kind }) => kind === "fault").map((handle) => ({ ...handle, ...partsOf(plant, handle) }));
  const byTarget = Map.groupBy(faults, ({ target }) => target);

  const target = html("select", { "aria-label": "What to break" }, ...[...byTarget.keys()].map((name) => new Option(name)));
  const kind = html("select", { "aria-label": "Kind of fault" });
  const size = numberField("Size of the fault");
  const [unit, meaning] = [html("span", { class: "unit" }), html("p", { class: "note" })];
  const submit = html("button", {}, "Break it");
  const chosen = () => faults.find(({ name }) => name === kind.value) ?? faults[0];

  function chooseTarget() {
    const before = kind.selectedOptions[0]?.text ?? "bias";
    kind.replaceChildren(
      ...(byTarget.get(target.value) ?? []).map((fault) => new Option(fault.how, fault.name, false, fault.how === before)),
    );
    chooseKind();
  }

  function chooseKind() {
    const { suggested, description } = chosen();
    size.hidden = suggested === null;
    size.value = `${suggestedSize(chosen())}`;
    put(unit, chosen().unit);
    put(meaning, description.replace(/^1: /, ""));
  }

  target.addEventListener("change", chooseTarget);
  kind.addEventListener("change", chooseKind);
  target.value = firstThermocouple(plant, [...byTarget.keys()]);
  chooseTarget();

  // One row for each fault, so that a button keeps the focus while the list changes.
  const rows = faults.map(({ name, target, how, unit, suggested }) => {
    const text = html("span");

    // The heat's depth means nothing without the heat.
    const mended = faults.filter((fault) => fault.name === name || fault.name === `${name}Depth`).map((fault) => [fault.name, 0]);
    const element = html(
      "li",
      {},
      text,
      button("Mend", () => writer.write(Object.fromEntries(mended)), { "aria-label": `Mend ${target} ${how}` }),
    );
    return {
      element,

      /** @param {Record<string, { value: number }> | undefined} settings */
      show(settings) {
        const value = settings?.[name].value ?? 0;
        element.hidden = value === 0;
        put(text, html("b", {}, target), ` ${how}`, suggested === null ? null : `, ${Number(value.toPrecision(3))} ${unit}`);
      },
    };
  });

  const fields = form(() => writer.write({ [chosen().name]: size.valueAsNumber }), target, kind, size, unit, submit);
  const upsets = upsetButtons(plant, writer);
  const list = html("ul", {}, ...rows.map(({ element }) => element));
  return {
    element: panel("Faults", "faults", [], fields, meaning, html("div", { class: "upsets" }, ...upsets), writer.element, list),
    show({ twin }) {
      [submit, ...upsets].forEach((control) => (control.disabled = !twin));
      rows.forEach((row) => row.show(twin?.settings));
    },
  };
}

/**
 * The two upsets of the process, in the last bed and at their suggested sizes.
 * @param {Plant} plant
 * @param {Writer} writer
 */
function upsetButtons(plant, writer) {
  const bed = plant.units.findLast((unit) => unit.bed)?.name;

  /** @param {string[]} kinds */
  function start(...kinds) {
    const handles = plant.handles.filter(({ name }) => kinds.some((kind) => name === `Fault.${bed}.${kind}`));
    writer.write(Object.fromEntries(handles.map((handle) => [handle.name, suggestedSize(handle)])));
  }

  return bed ? [button(`Overheat ${bed}`, () => start("Heat", "HeatDepth")), button(`Leak past ${bed}`, () => start("Leak"))] : [];
}

/** @param {Handle} handle */
const suggestedSize = ({ suggested }) => Number((suggested ?? 1).toPrecision(1));

/**
 * "Fault.TI101.Stuck" is the target "TI101" and the kind "stuck". A tag may have dots of its own.
 * @param {Plant} plant
 * @param {Handle} handle
 */
function partsOf(plant, { name }) {
  const parts = name.split(".").slice(1);
  const how = labelOf(`.${parts.pop()}`).trim();
  const owner = parts.join(".");
  const instrument = plant.instruments.find(({ tag }) => tag === owner);
  return { target: instrument ? nameOf(instrument) : labelOf(owner) || "Plant", how };
}

/**
 * @param {Plant} plant
 * @param {string[]} targets
 */
function firstThermocouple(plant, targets) {
  const inBeds = plant.units.flatMap(({ bed }) => bed?.thermocouples.filter(({ depth }) => depth > bed.length / 3) ?? []);
  return targets.find((target) => target.startsWith(`${inBeds[0]?.tag} · `)) ?? targets[0];
}
