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
  });
  heatmap.element.classList.add("mec-heatmap");
  const legend = colours();
  const corner = element("div", { class: "mec-corner" }, rows.heading, columns.heading);
  const margins = [rows.outcomes, rows.add, columns.outcomes, columns.add];
  const grid = element("div", { class: "mec-board" }, corner, ...margins, heatmap.element);
  grid.append(legend.element);

  return {
    element: element("div", { class: "mec-scroller" }, grid),
    /** Settles when the heatmap is drawn. */
    update(frame: Frame): Promise<void> {
      const { cellWidth, cellHeight, lengths, turned } = geometry(frame);
      const [down, across] = frame.sides;
      setAttributes(grid, {
        style: Object.entries(lengths)
          .map(([name, length]) => `--mec-${name}:${length}px`)
          .join(";"),
        "data-turn-labels": turned.labels,
        "data-turn-numbers": turned.numbers,
      });
      rows.update(down, frame);
      columns.update(across, frame);
      legend.update(frame);
      return heatmap.draw({
        figure: frame.heatmap,
        width: cellWidth * across.outcomes.length,
        height: cellHeight * down.outcomes.length,
        dark: frame.dark,
      });
    },
  };
}
