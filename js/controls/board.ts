// The heatmap, with a marginal on each of two margins.

import { chart } from "../chart";
import type { Context, Frame } from "../control";
import { element, setAttributes } from "../dom";
import { colours } from "./colours";
import { geometry } from "./geometry";
import { margin } from "./margin";

export function board(context: Context) {
  const rows = margin(context, "rows");
  const columns = margin(context, "columns");
  const heatmap = chart(context, {
    onHover(cell) {
      rows.highlight(cell?.row);
      columns.highlight(cell?.column);
    },
    onPick: (type, value) => context.send({ type, value }),
  });
  heatmap.element.classList.add("mw-heatmap");
  const legend = colours();
  const corner = element("div", { class: "mw-corner" }, rows.heading, legend.element);
  corner.append(columns.heading);
  const parts = [corner, rows.outcomes, columns.outcomes, heatmap.element];
  const grid = element("div", { class: "mw-board" }, ...parts);
  const scroller = element("div", { class: "mw-scroller" }, grid);

  return {
    element: scroller,
    /** Settles when the heatmap is drawn. */
    update(frame: Frame): Promise<void> {
      const { cellWidth, cellHeight, lengths, turned, fits } = geometry(frame, frame.room);
      const [down, across] = frame.sides;
      setAttributes(scroller, {
        style: `max-width:${frame.room.board}px;max-height:${frame.room.height}px`,
      });
      setAttributes(grid, {
        style: Object.entries(lengths)
          .map(([name, length]) => `--mw-${name}:${length}px`)
          .join(";"),
        "data-turn-labels": turned.labels,
        "data-turn-numbers": turned.numbers,
      });
      rows.update(down, frame, fits.rows);
      columns.update(across, frame, fits.columns);
      // Where every cell shows its number, a key to the colours says nothing more.
      legend.update(frame, frame.toolbar.logScale || cellWidth < 32 || cellHeight < 14);
      return heatmap.draw({
        figure: frame.heatmap,
        width: cellWidth * across.outcomes.length,
        height: cellHeight * down.outcomes.length,
        dark: frame.dark,
      });
    },
  };
}
