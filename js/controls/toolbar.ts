// The controls above the table. An author can leave out any group of them.

import type { Context, Control, Frame } from "../control";
import { button, element, setAttributes } from "../dom";
import { menu } from "./menu";
import { order } from "./order";

const FAMILIES = [
  { value: "renyi", text: "Rényi" },
  { value: "tsallis", text: "Tsallis" },
];

export function toolbar(context: Context, extras: HTMLElement[]): Control {
  const choose = (type: string) => (value: string) => ({ type, value });
  const method = menu(context, "Method", choose("method"));
  const family = menu(context, "Entropy", choose("family"));
  const alpha = order(context);
  const examples = menu(context, "Examples", choose("example"));
  examples.element.classList.add("mec-examples");
  const action = (text: string, type: string) => button(text, () => context.send({ type }));
  const toggle = (text: string, type: string) => {
    const made = button(text, () => context.send({ type, value: made.ariaPressed !== "true" }));
    return made;
  };
  const undo = action("Undo", "undo");
  const redo = action("Redo", "redo");
  const sort = toggle("Sorted", "sort");
  const log = toggle("Log colour", "log_scale");
  const add = action("Add marginal", "add marginal");
  const sides = ["Rows", "Columns"].map((name, side) =>
    menu(context, name, (value) => ({ type: "show", side, value: Number(value) })),
  );

  const groups = {
    method: [method.element],
    family: [family.element],
    order: [alpha.element],
    examples: [examples.element],
    history: [undo, redo],
    display: [sort, log],
    marginals: [add],
  };
  const row = (...parts: HTMLElement[]) => element("div", { class: "mec-row" }, ...parts);
  const pair = row(...sides.map((side) => side.element));
  const first = row(method.element, family.element, alpha.element);
  for (const menus of [first, pair]) menus.classList.add("mec-menus");
  const second = row(examples.element, undo, redo, sort, log, add, ...extras);

  function update(frame: Frame): void {
    const enabled = frame.live;
    for (const [name, parts] of Object.entries(groups)) {
      for (const part of parts) part.hidden = !frame.controls.includes(name);
    }
    method.update({
      choices: frame.methods.map(({ name, title, refusal }) => ({
        value: name,
        text: title,
        refusal,
      })),
      chosen: frame.method,
      enabled,
    });
    family.update({ choices: FAMILIES, chosen: frame.family, enabled });
    alpha.update(frame);
    examples.update({
      choices: [
        { value: "", text: "Examples", refusal: "" },
        ...frame.examples.map(([value, text]) => ({ value, text })),
      ],
      chosen: "",
      enabled: enabled && frame.canReplace,
    });
    undo.disabled = !(enabled && frame.canUndo);
    redo.disabled = !(enabled && frame.canRedo);
    add.disabled = !(enabled && frame.canAddMarginal);
    sort.disabled = log.disabled = !enabled;
    setAttributes(sort, { "aria-pressed": frame.sort });
    setAttributes(log, { "aria-pressed": frame.logScale });
    pair.hidden = frame.names.length < 3;
    const choices = frame.names.map((text, axis) => ({ value: String(axis), text }));
    for (const [i, { axis }] of frame.sides.entries()) {
      sides[i]?.update({ choices, chosen: String(axis), enabled });
    }
  }

  return { element: element("div", { class: "mec-toolbar" }, first, second, pair), update };
}
