// One outcome in a margin: its buttons, label, slider and number.

import { type Context, type Control, onChange, removeButton } from "../control";
import { element, iconButton, setAttributes, setName } from "../dom";
import type { Outcome, Side } from "../scene";
import { field } from "./field";
import type { MarginStyle } from "./geometry";
import { slider } from "./slider";

export interface ShownOutcome {
  side: Side;
  outcome: Outcome;
  style: MarginStyle;
  /** Its position in the margin. */
  place: number;
  live: boolean;
  /** Whether outcomes can be locked, removed and renamed. */
  tools: boolean;
}

/** All that is shown but the probability, which alone changes during a drag. */
interface Description extends Pick<Outcome, "label" | "locked" | "waiting"> {
  name: string;
  /** The label abridged, if it does not fit and would look like another when cut. */
  short?: string;
  editable: boolean;
  tools: boolean;
}

export function outcomeControl(context: Context, vertical: boolean): Control<ShownOutcome> {
  let shown: ShownOutcome;
  let number = "";
  let hasKeyboard = false;
  const edit = (type: string) => (value?: string) => {
    return { type, axis: shown.side.axis, index: shown.outcome.index, value };
  };
  const remove = removeButton(context, edit("remove"));
  const lock = iconButton("lock", () => context.send(edit("lock")()));
  const label = field(context, "mw-label", edit("label"));
  const probability = field(context, "mw-number", edit("set"));
  const bar = slider(context, vertical, (text) => {
    number = text;
    if (!shown.style.thin) probability.show(text);
  });
  const buttons = element("span", { class: "mw-tools" }, lock, remove);
  // From the table outwards, so that Tab enters a margin at its first number.
  const parts = [probability.element, bar.element, label.element, buttons];
  const whole = element("div", { class: "mw-outcome" }, ...parts);

  // A thin bar has no label or number beside it, so the tooltip gives both.
  function explain(point?: { clientX: number; clientY: number }): void {
    const { side, outcome, style } = shown;
    if (style.thin) context.showTip(`${side.name}: ${outcome.label}\n${number}`, point);
  }

  function explainAtBar(): void {
    const { right, bottom } = bar.element.getBoundingClientRect();
    explain({ clientX: right, clientY: bottom });
  }

  for (const type of ["pointermove", "pointerdown"] as const) {
    bar.element.addEventListener(type, (event) => {
      hasKeyboard = false;
      explain(event);
    });
  }
  for (const type of ["focus", "keydown"]) {
    bar.element.addEventListener(type, () => {
      if (hasKeyboard) return;
      hasKeyboard =
        shown.style.thin && (type === "keydown" || bar.element.matches(":focus-visible"));
      if (hasKeyboard) explainAtBar();
    });
  }
  for (const type of ["pointerleave", "blur"]) {
    bar.element.addEventListener(type, () => {
      hasKeyboard = false;
      context.showTip(undefined);
    });
  }

  const describe = onChange((now: Description) => {
    const { name, short, editable, tools } = now;
    probability.update({
      name: `Probability of ${name}`,
      text: number,
      enabled: editable && !now.locked,
    });
    label.update({
      name: `Label of ${name}`,
      text: now.label,
      shorten: short ? () => short : undefined,
      enabled: editable && tools,
    });
    label.element.title = now.label; // in full, in case it is cut short
    buttons.hidden = !tools;
    remove.disabled = lock.disabled = !editable;
    setName(remove, `Remove ${name}`);
    setName(lock, `Lock ${name}`);
    setAttributes(lock, { "aria-pressed": Boolean(now.locked) });
    setAttributes(probability.element, { "aria-invalid": now.waiting });
  });

  return {
    element: whole,
    update(next) {
      shown = next;
      const { side, outcome, style, place, live, tools } = next;
      const editable = live && side.editable && outcome.index >= 0;
      bar.update({ side, outcome, enabled: editable && !outcome.locked });
      if (hasKeyboard) explain(); // here and not at the key, so that the page is laid out once
      const short = outcome.brief && !style.fits(outcome.label) ? outcome.brief : undefined;
      const isLabelled = style.thin && style.isLabelled(place);
      setAttributes(whole, { "data-label": isLabelled ? (short ?? outcome.label) : undefined });
      describe({
        name: `${side.name}: ${outcome.label}`,
        label: outcome.label,
        locked: outcome.locked,
        waiting: outcome.waiting,
        short,
        editable,
        tools,
      });
    },
  };
}
