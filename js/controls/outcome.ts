// One row's, or one column's, margin: its buttons, label, slider and number.

import type { Context, Control } from "../control";
import { element, iconButton, setAttributes, setName } from "../dom";
import type { Outcome, Side } from "../scene";
import { field } from "./field";
import { slider } from "./slider";

export interface ShownOutcome {
  side: Side;
  outcome: Outcome;
  /** The label abridged, if it does not fit and would look like another when cut. */
  short?: string;
  live: boolean;
  /** Whether outcomes can be locked, removed and renamed. */
  tools: boolean;
}

export function outcomeControl(context: Context, vertical: boolean): Control<ShownOutcome> {
  let target = {};
  let number = "";
  let described = "";
  const edit = (type: string) => (value?: string) => ({ type, ...target, value });
  const remove = iconButton("remove", () => context.send(edit("remove")()));
  const lock = iconButton("lock", () => context.send(edit("lock")()));
  const label = field(context, "mw-label", edit("label"));
  const probability = field(context, "mw-number", edit("set"));
  const bar = slider(context, vertical, (text) => {
    number = text;
    probability.show(text);
  });
  const buttons = element("span", { class: "mw-tools" }, remove, lock);
  const parts = [buttons, label.element, bar.element, probability.element];

  return {
    element: element("div", { class: "mw-outcome" }, ...parts),
    update({ side, outcome, short, live, tools }) {
      target = { axis: side.axis, index: outcome.index };
      const name = `${side.name}: ${outcome.label}`;
      const editable = live && side.editable && outcome.index >= 0;
      const enabled = editable && !outcome.locked;
      bar.update({ side, outcome, enabled });
      const now = [name, short, outcome.locked, outcome.waiting, editable, tools].join("\0");
      if (now === described) return; // in a drag only the number changes
      described = now;
      probability.update({ name: `Probability of ${name}`, text: number, enabled });
      label.update({
        name: `Label of ${name}`,
        text: outcome.label,
        short,
        enabled: editable && tools,
      });
      label.element.title = outcome.label; // in full, in case it is cut short
      buttons.hidden = !tools;
      remove.disabled = lock.disabled = !editable;
      setName(remove, `Remove ${name}`);
      setName(lock, `Lock ${name}`);
      setAttributes(lock, { "aria-pressed": Boolean(outcome.locked) });
      setAttributes(probability.element, { "aria-invalid": outcome.waiting });
    },
  };
}
