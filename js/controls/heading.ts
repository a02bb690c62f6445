// A marginal's name in the board's corner, with what can be done to the marginal as a whole.

import { type Context, echo, onChange, removeButton } from "../control";
import { element, iconButton, setHidden, setName, setText } from "../dom";
import { setDisabled } from "../focus";
import { field } from "./field";
import { setChoices } from "./menu";

interface Shown {
  axis: number;
  name: string;
  accent: string;
  frozen: boolean;
  canAdd: boolean;
  scale: number;
  names: string[];
  controls: string[];
  live: boolean;
}

export function heading(context: Context, kind: "rows" | "columns") {
  let axis = 0;
  const name = field(context, "mw-name", (value) => ({ type: "name", axis, value }));
  const which = element("select", { class: "mw-which" });
  const chosen = echo<number>(context, (value) => {
    which.value = String(value);
  });
  which.addEventListener("change", () => {
    chosen.send({ type: "show", side: kind === "rows" ? 0 : 1, value: Number(which.value) });
  });
  setName(which, kind === "rows" ? "Rows" : "Columns", `Choose the marginal on the ${kind}`);
  const add = iconButton("add", () => context.send({ type: "add", axis }));
  const remove = removeButton(context, () => ({ type: "remove marginal", axis }));
  const remark = element("span", { class: "mw-remark" });
  const line = element("span", { class: "mw-line" }, name.element, which, add, remove);
  const whole = element("div", { class: `mw-heading mw-${kind}-heading` }, line, remark);

  const update = onChange(({ names, controls, live, ...side }: Shown) => {
    axis = side.axis;
    whole.style.setProperty("--mw-accent", side.accent);
    const changeable = live && !side.frozen && controls.includes("marginals");
    name.update({ name: `Name of the ${kind}`, text: side.name, enabled: changeable });
    name.element.title = side.name;
    name.element.size = Math.max(1, side.name.length);
    setHidden(which, names.length < 3);
    which.disabled = !live;
    setChoices(
      which,
      names.map((text, each) => ({ value: String(each), text })),
    );
    chosen.receive(axis);
    setHidden(remove, names.length < 3 || !controls.includes("marginals"));
    remove.disabled = !changeable;
    setName(remove, `Remove marginal ${side.name}`);
    setHidden(add, !controls.includes("outcomes"));
    setDisabled(add, !(live && side.canAdd));
    setName(add, `Add an outcome to ${side.name}`);
    if (side.frozen && controls.includes("outcomes")) setText(remark, "fixed");
    else setText(remark, side.scale < 1 ? `bars to ${side.scale}` : "");
  });
  return { element: whole, update };
}
