// The buttons in the widget's corner, and behind "More" the examples and all that is seldom used.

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
import type { Choice } from "../scene";
import { drawer } from "./drawer";

type Extras = Record<"code" | "paste" | "full", HTMLButtonElement> & { slides: HTMLElement };

export function actions(context: Context, { code, paste, full, slides }: Extras): Control {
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
  const prices = button("Find prices", () => context.send({ type: "prove" }), {
    title: "The optimum is proven already. This looks for a second proof, by prices.",
  });

  const heading = (text: string) => element("div", { class: "mw-title" }, text);
  const examples = element("div", { role: "group", "aria-label": "Examples" });
  const tools = element("div", {}, heading("Table"), sort, log, add, paste, code, prices);
  const more = drawer(iconButton("more"), "More controls", context.signal);
  setName(more.button, "More");
  more.body.append(examples, tools, slides);

  const listExamples = onChange((choices: Choice[]) => {
    const buttons = choices.map(({ value, text }) =>
      button(text, () => context.send({ type: "example", value })),
    );
    setChildren(examples, [heading("Examples"), ...buttons]);
  });

  type Given = Pick<Shown, "toolbar" | "controls" | "live"> & { isProven: boolean };
  const fill = onChange(({ toolbar, controls, live, isProven }: Given) => {
    const parts = {
      history: [undo, redo],
      fullscreen: [full],
      examples: [examples],
      display: [sort, log],
      marginals: [add],
      code: [code],
      paste: [paste],
    };
    for (const [name, own] of Object.entries(parts)) {
      for (const part of own) setHidden(part, !controls.includes(name));
    }
    setHidden(prices, !(isProven && live && controls.includes("prove")));
    setHidden(tools, !tools.querySelector("button:not([hidden])"));

    listExamples(toolbar.examples);
    for (const each of [paste, ...examples.querySelectorAll("button")]) {
      each.disabled = !(live && toolbar.canReplace);
    }
    setDisabled(undo, !(live && toolbar.canUndo));
    setDisabled(redo, !(live && toolbar.canRedo));
    setDisabled(add, !(live && toolbar.canAddMarginal));
    sort.disabled = log.disabled = code.disabled = !live;
    setAttributes(sort, { "aria-pressed": toolbar.sort });
    setAttributes(log, { "aria-pressed": toolbar.logScale });
  });

  let isProven = false;
  return {
    element: element("div", { class: "mw-actions" }, undo, redo, more.button, more.body, full),
    update({ toolbar, controls, live, readout }) {
      if (readout.canProve !== null) isProven = !readout.canProve;
      fill({ toolbar, controls, live, isProven });
      setHidden(
        more.button,
        [examples, tools, slides].every((part) => part.hidden),
      );
    },
  };
}
