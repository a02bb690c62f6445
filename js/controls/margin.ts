// One marginal, along the rows or the columns of the heatmap.

import type { Context, Frame } from "../control";
import { element, setAttributes, setChildren } from "../dom";
import { focusIn } from "../focus";
import type { Side } from "../scene";
import type { MarginStyle } from "./geometry";
import { heading } from "./heading";
import { outcomeControl } from "./outcome";

export function margin(context: Context, kind: "rows" | "columns") {
  const outcomes = element("div", { class: `mw-${kind}`, role: "group" });
  const title = heading(context, kind);
  // By outcome and not by place, so that the focus stays with an outcome when they are sorted.
  let controls = new Map<number, ReturnType<typeof outcomeControl>>();

  return {
    heading: title.element,
    outcomes,
    highlight(line: number | undefined): void {
      for (const [i, child] of [...outcomes.children].entries()) {
        child.classList.toggle("mw-highlighted", i === line);
      }
    },
    update(side: Side, frame: Frame, style: MarginStyle): void {
      const { live, names } = frame;
      const tools = frame.controls.includes("outcomes");
      const before = controls;
      controls = new Map();
      for (const [place, outcome] of side.outcomes.entries()) {
        const control = before.get(outcome.index) ?? outcomeControl(context, kind === "columns");
        control.update({ side, outcome, style, place, live, tools });
        controls.set(outcome.index, control);
      }
      const focused = focusIn(outcomes);
      setChildren(
        outcomes,
        [...controls.values()].map((control) => control.element),
      );
      if (focused && !focused.isConnected) {
        // Its outcome has gone. The last one takes over, but never with a button that removes.
        const kind = focused.matches("input") ? `.${focused.className}` : ".mw-slider";
        outcomes.lastElementChild?.querySelector<HTMLElement>(kind)?.focus();
      }
      const { axis, name, accent, frozen, scale } = side;
      setAttributes(outcomes, {
        style: `--mw-accent:${accent}`,
        "aria-label": `Marginal ${name}`,
        "data-thin": style.thin,
      });
      const canAdd = side.editable && side.canAdd;
      const offered = frame.controls;
      title.update({ axis, name, accent, frozen, scale, canAdd, names, controls: offered, live });
    },
  };
}
