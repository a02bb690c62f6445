// The heatmap, with one marginal along its rows and another along its columns.

import { chart } from "../chart";
import type { Context, Frame } from "../control";
import { button, element, setAttributes, setChildren, setHelp, setHidden, setText } from "../dom";
import { colours } from "./colours";
import { geometry, mostDigits } from "./geometry";
import { margin } from "./margin";
import { mix } from "./mix";
import { openCellAt } from "./open";
import { tabByKind } from "./tabbing";

/** Whether such cells have numbers in them, by the rule in `charts/grid.py`. */
function holdsNumbers(width: number, height: number, digits: number): boolean {
  return Math.min(width / (0.64 * digits + 1.3), 0.7 * height) >= 9.5;
}

/** Beside thin margins the corner has no space for this, so it goes under the table. */
function magnification([rows, columns]: Frame["sides"]): string {
  if (rows.scale === 1 && columns.scale === 1) return "";
  if (rows.scale === columns.scale) return `bars to ${rows.scale}`;
  return `bars to ${rows.scale} (rows), ${columns.scale} (columns)`;
}

export function board(context: Context) {
  let shown: Frame;
  let whole = true;

  const rows = margin(context, "rows");
  const columns = margin(context, "columns");
  const heatmap = chart(context, {
    rowAt: (mark, event) => (mark.block ? openCellAt(shown, heatmap.element, event) : mark),
    onHover(cell) {
      rows.highlight(cell?.row);
      columns.highlight(cell?.column);
    },
    onPick: (type, value) => context.send({ type, value }),
  });
  heatmap.element.classList.add("mw-heatmap");
  const legend = colours();
  const corner = element("div", { class: "mw-corner" });
  const parts = [corner, rows.outcomes, columns.outcomes, heatmap.element];
  const named = { role: "group", "aria-label": "Table", tabindex: -1 };
  const grid = element("div", { class: "mw-board", ...named }, ...parts);
  tabByKind(grid);
  const blend = mix(context);
  const scroller = element("div", { class: "mw-scroller" }, grid);
  const fit = button("Whole table", () => {
    whole = !whole;
    update(shown);
  });
  setHelp(fit, "Shows every cell at once. Switch it off to read and type the numbers.");
  const magnified = element("span", { class: "mw-remark" });
  const footer = element("div", { class: "mw-footer" });

  /** Settles when the heatmap is drawn. */
  function update(frame: Frame): Promise<void> {
    shown = frame;
    const layout = geometry(frame, frame.room, whole);
    const { cellWidth, cellHeight, large } = layout;
    const [down, across] = frame.sides;
    setAttributes(scroller, {
      style: `max-width:${frame.room.board}px;max-height:${layout.height}px`,
    });
    setAttributes(grid, {
      style: Object.entries(layout.lengths)
        .map(([name, length]) => `--mw-${name}:${length}px`)
        .join(";"),
      "data-turn-labels": layout.turnedLabels,
      "data-numbers": layout.numberStyle,
      "data-scrolls": large && !whole,
      "data-thin": layout.rows.thin || layout.columns.thin,
    });
    blend.update(frame);
    setHidden(blend.element, !frame.controls.includes("mix"));
    rows.update(down, frame, layout.rows);
    columns.update(across, frame, layout.columns);

    // By the most digits that it may have, so that the key does not come and go during a drag.
    const hasNumbers = holdsNumbers(cellWidth, cellHeight, mostDigits(frame.sides));
    legend.update(frame, frame.toolbar.logScale || !hasNumbers);
    setChildren(corner, [rows.heading, ...(large ? [] : [legend.element]), columns.heading]);
    setChildren(footer, large ? [fit, legend.element, magnified] : []);
    setText(magnified, layout.rows.thin || layout.columns.thin ? magnification(frame.sides) : "");
    setHidden(footer, !large);
    setAttributes(fit, { "aria-pressed": whole });

    return heatmap.draw({
      figure: frame.heatmap,
      width: cellWidth * across.outcomes.length,
      height: cellHeight * down.outcomes.length,
      dark: frame.dark,
    });
  }

  return {
    element: element("div", { class: "mw-table" }, scroller, footer, blend.element),
    update,
  };
}
