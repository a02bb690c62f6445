// The controls of Build. The menus do by keyboard what a click on a cell does.

import type { Context } from "../control";
import { setChoices } from "../controls/menu";
import { button, element, setAttributes, setHidden, setText } from "../dom";
import { setDisabled } from "../focus";
import type { ViewControls } from "./view";

interface Builder {
  placed: number;
  /** For each marginal, the outcomes that have mass left. */
  sides: { name: string; open: { index: number; label: string; left: string }[] }[];
}

declare module "../scene" {
  interface Panel {
    builder?: Builder;
  }
}

const MOST_LISTED = 6;

/** Unicode isolates, so that a right-to-left label does not reorder the number beside it. */
const isolated = (text: string) => `\u2068${text}\u2069`;

export function builder(context: Context): ViewControls {
  const sides = [0, 1].map(() => ({ menu: element("select"), left: element("div") }));
  const menus = sides.map(({ menu }) => menu);
  const place = button("Place", () =>
    context.send({ type: "place", value: menus.map((menu) => Number(menu.value)) }),
  );
  const back = button("Take back", () => context.send({ type: "take back" }));
  const again = button("Start again", () => context.send({ type: "start again" }));
  const lists = sides.map(({ left }) => left);
  const remaining = element("div", { class: "mw-left" }, "Still to place", ...lists);
  const choosing = element("div", { class: "mw-row" }, ...menus, place);
  const undoing = element("div", { class: "mw-row" }, back, again);
  const whole = element("div", { class: "mw-builder" }, undoing, choosing, remaining);

  return {
    below: whole,
    update({ panel, live }) {
      const shown = panel?.builder;
      setHidden(whole, !shown);
      if (!shown) return;
      const full = shown.sides.some(({ open }) => !open.length);
      for (const part of [remaining, ...menus]) setHidden(part, full);
      setDisabled(place, !live || full);
      for (const each of [back, again]) setDisabled(each, !live || !shown.placed);
      for (const [axis, { menu, left }] of sides.entries()) {
        const { name = "", open = [] } = shown.sides[axis] ?? {};
        const prefix = name.length <= 3 ? `${name}: ` : ""; // a long one would hide the label
        setChoices(
          menu,
          open.map(({ index, label }) => ({ value: String(index), text: prefix + label })),
        );
        setAttributes(menu, { "aria-label": `Outcome of ${name} to place` });
        menu.disabled = !live;
        const listed = open
          .slice(0, MOST_LISTED)
          .map((each) => `${isolated(each.label)} (${each.left})`);
        const more = open.length > MOST_LISTED ? [`and ${open.length - MOST_LISTED} more`] : [];
        setText(left, `${isolated(name)}: ${[...listed, ...more].join(", ")}`);
      }
    },
  };
}
