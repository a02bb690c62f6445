// One row of controls. An author can leave any out, and those that do not fit go behind "More".

import { type Context, type Control, onChange, type Shown } from "../control";
import {
  button,
  element,
  iconButton,
  setAttributes,
  setChildren,
  setHidden,
  setName,
} from "../dom";
import { setDisabled } from "../focus";
import { drawer } from "./drawer";
import { menu } from "./menu";
import { mix } from "./mix";
import { order } from "./order";

/** The controls that belong in the row, from the first to leave it to the last. */
const LEAVING = ["order", "examples", "family", "history", "method"];
const ENTROPY_HELP = "Shannon's is the usual entropy; Rényi's and Tsallis's have an order.";

type Extras = Record<"code" | "paste" | "full", HTMLButtonElement>;

export function toolbar(context: Context, extras: Extras): Control {
  const choose = (type: string) => (value: string) => ({ type, value });
  const method = menu(context, "Method", choose("method"));
  const entropy = menu(context, "Entropy", choose("entropy"));
  const examples = menu(context, "Examples", choose("example"));
  examples.element.classList.add("mw-examples");
  const [alpha, blend] = [order(context), mix(context)];
  const [undo, redo] = ["Undo", "Redo"].map((name) => {
    const made = iconButton(name.toLowerCase(), () => context.send({ type: name.toLowerCase() }));
    setName(made, name);
    return made;
  }) as [HTMLButtonElement, HTMLButtonElement];
  const toggle = (text: string, type: string) => {
    const made = button(text, () => context.send({ type, value: made.ariaPressed !== "true" }));
    return made;
  };
  const [sort, log] = [toggle("Sorted", "sort"), toggle("Log colour", "log_scale")];
  const add = button("Add marginal", () => context.send({ type: "add marginal" }));
  const more = drawer(context.signal);
  const spacer = element("span", { class: "mw-spacer" });
  const end = element("span", { class: "mw-icons" }, more.button, more.body, extras.full);
  const row = element("div", { class: "mw-toolbar" });

  const common: Record<string, HTMLElement[]> = {
    method: [method.element],
    family: [entropy.element],
    order: [alpha.element],
    mix: [blend.element],
    space: [spacer],
    examples: [examples.element],
    history: [element("span", { class: "mw-icons" }, undo, redo)],
  };
  const rare = {
    display: [sort, log],
    marginals: [add],
    code: [extras.code],
    paste: [extras.paste],
  };

  const arrange = onChange(({ controls }: Pick<Shown, "controls" | "width">) => {
    const pick = (groups: Record<string, HTMLElement[]>, names: string[]) =>
      Object.entries(groups).flatMap(([name, parts]) => (names.includes(name) ? parts : []));
    setHidden(extras.full, !controls.includes("fullscreen"));
    for (let count = 0; count <= LEAVING.length; count++) {
      const gone = LEAVING.slice(0, count).filter((name) => controls.includes(name));
      const kept = pick(common, ["space", ...controls.filter((name) => !gone.includes(name))]);
      const behind = [...pick(common, gone), ...pick(rare, controls)];
      setChildren(row, [...kept, end]);
      setChildren(more.body, behind);
      setHidden(more.button, !behind.length);
      setHidden(row, kept.length === 1 && !behind.length && !controls.includes("fullscreen"));
      if (end.offsetLeft + end.offsetWidth <= row.clientWidth + 1) break;
    }
  });

  const fill = onChange(
    ({ toolbar, live, browsable }: Pick<Shown, "toolbar" | "live" | "browsable">) => {
      const { methods, methodHelp, entropies } = toolbar;
      method.update({
        choices: methods,
        chosen: toolbar.method,
        help: methodHelp,
        enabled: browsable,
      });
      entropy.update({
        choices: entropies,
        chosen: toolbar.entropy,
        help: ENTROPY_HELP,
        enabled: live,
      });
      examples.update({
        choices: [{ value: "", text: "Examples", refusal: "" }, ...toolbar.examples],
        chosen: "",
        enabled: live && toolbar.canReplace,
      });
      setDisabled(undo, !(live && toolbar.canUndo));
      setDisabled(redo, !(live && toolbar.canRedo));
      setDisabled(add, !(live && toolbar.canAddMarginal));
      extras.paste.disabled = !(live && toolbar.canReplace);
      sort.disabled = log.disabled = extras.code.disabled = !live;
      setAttributes(sort, { "aria-pressed": toolbar.sort });
      setAttributes(log, { "aria-pressed": toolbar.logScale });
    },
  );

  return {
    element: row,
    update(shown) {
      const { toolbar, live, browsable, controls, width } = shown;
      fill({ toolbar, live, browsable });
      alpha.update(shown);
      blend.update(shown);
      arrange({ controls, width });
    },
  };
}
