// The controls of "Build it yourself". The menus do by keyboard what a click on a cell does.

import type { Context, Control } from "../control";
import { button, element, setAttributes } from "../dom";
import { setChoices } from "./menu";

export function builder(context: Context): Control {
  const menus = [element("select"), element("select")];
  const place = button("Place", () =>
    context.send({ type: "place", value: menus.map((menu) => Number(menu.value)) }),
  );
  const back = button("Take back", () => context.send({ type: "take back" }));
  const again = button("Start again", () => context.send({ type: "start again" }));
  const row = element("div", { class: "mec-row mec-builder" }, ...menus, place, back, again);

  return {
    element: row,
    update({ panel, live }) {
      const shown = panel?.builder;
      row.hidden = !shown;
      if (!shown) return;
      place.disabled = !live || shown.open.some((outcomes) => !outcomes.length);
      back.disabled = again.disabled = !live || !shown.placed;
      for (const [axis, menu] of menus.entries()) {
        const name = shown.names[axis];
        const prefix = name && name.length <= 3 ? `${name}: ` : ""; // a long one would hide the label
        const outcomes = shown.open[axis] ?? [];
        setChoices(
          menu,
          outcomes.map(([index, label]) => ({ value: String(index), text: prefix + label })),
        );
        setAttributes(menu, { "aria-label": `Outcome of ${name} to place` });
        menu.disabled = place.disabled;
      }
    },
  };
}
