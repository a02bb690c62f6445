// One marginal, along the rows or the columns of the heatmap.

import type { Context, Frame } from "../control";
import { element, iconButton, setAttributes, setChildren, setName, setText } from "../dom";
import type { Side } from "../scene";
import { field } from "./field";
import { outcomeControl } from "./outcome";

export function margin(context: Context, kind: "rows" | "columns") {
  let axis = 0;
  const outcomes = element("div", { class: `mec-${kind}`, role: "group" });
  const name = field(context, "mec-name", (value) => ({ type: "name", axis, value }));
  const remove = iconButton("remove", () => context.send({ type: "remove marginal", axis }));
  const remark = element("span", { class: "mec-remark" });
  const heading = element("div", { class: `mec-${kind}-heading` }, name.element, remove, remark);
  const add = iconButton("add", () => context.send({ type: "add", axis }));
  add.classList.add(`mec-${kind}-add`);
  // By outcome and not by place, so that the focus stays with an outcome when they are sorted.
  let controls = new Map<number, ReturnType<typeof outcomeControl>>();

  return {
    heading,
    outcomes,
    add,
    highlight(line: number | undefined): void {
      for (const [i, child] of [...outcomes.children].entries()) {
        child.classList.toggle("mec-lit", i === line);
      }
    },
    update(side: Side, { live, controls: offered, names }: Frame): void {
      axis = side.axis;
      const tools = offered.includes("outcomes");
      const before = controls;
      controls = new Map();
      for (const outcome of side.outcomes) {
        const control = before.get(outcome.index) ?? outcomeControl(context, kind === "columns");
        control.update({ side, outcome, live, tools });
        controls.set(outcome.index, control);
      }
      setChildren(
        outcomes,
        [...controls.values()].map((control) => control.element),
      );
      const style = `--mec-accent:${side.accent}`;
      setAttributes(outcomes, { style, "aria-label": `Marginal ${side.name}` });
      setAttributes(heading, { style });

      const changeable = live && !side.frozen && offered.includes("marginals");
      name.update({ name: `Name of the ${kind}`, text: side.name, enabled: changeable });
      name.element.title = side.name;
      name.element.size = Math.max(1, side.name.length);
      remove.hidden = names.length < 3 || !offered.includes("marginals");
      remove.disabled = !changeable;
      setName(remove, `Remove marginal ${side.name}`);
      const magnified = side.scale < 1 ? `bars to ${side.scale}` : "";
      setText(remark, side.frozen ? "frozen" : magnified);
      add.hidden = !tools;
      add.disabled = !(live && side.editable && side.canAdd);
      setName(add, `Add an outcome to ${side.name}`);
    },
  };
}
