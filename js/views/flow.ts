// Draws samples from the table, sends them along Flow's ribbons, and tallies both sides.

import type { Context, Shown } from "../control";
import { button, element, setHidden, setText } from "../dom";
import { setDisabled } from "../focus";
import type { Figure, Row } from "../scene";
import type { ViewControls } from "./view";

const BATCH = 200;
/** The time in which a whole batch sets off, and the time that one sample takes to cross. */
const BATCH_MS = 3000;
const CROSSING_MS = 900;

type Numbers = Record<"row" | "column" | "value" | "top" | "bottom" | "side" | "line", number>;

interface Sample {
  cell: Numbers;
  /** Its place between the ribbon's top and bottom, from 0 to 1. */
  offset: number;
  /** When it sets off, on the clock of `performance.now`. */
  startsAt: number;
}

/** A random cell, by inverse transform sampling. */
function draw(cells: Numbers[]): Numbers | undefined {
  let rest = Math.random();
  for (const cell of cells) {
    rest -= cell.value;
    if (rest < 0) return cell;
  }
  return cells.at(-1);
}

export function sampler(context: Context, _plot: HTMLElement, redraw: () => void): ViewControls {
  const count = element("span", { class: "mw-muted" });
  const go = button(`Draw ${BATCH} samples`, start);
  const clear = button("Clear", () => {
    reset();
    redraw();
  });
  const row = element("div", { class: "mw-row" }, go, clear, count);
  let table: Row[] = [];
  let moving: Sample[] = [];
  let tallies: [number[], number[]] = [[], []];
  let arrived = 0;
  let request = 0;

  function reset(): void {
    cancelAnimationFrame(request);
    [moving, tallies, arrived] = [[], [[], []], 0];
    setText(count, "");
    setDisabled(clear, true);
  }

  function start(): void {
    const noMotion = matchMedia("(prefers-reduced-motion: reduce)").matches;
    for (let i = 0; i < BATCH; i++) {
      // The first few go one by one, so that the eye can follow them.
      const delay = BATCH_MS * (i / BATCH) ** 0.4;
      const startsAt = noMotion ? -CROSSING_MS : performance.now() + delay;
      const cell = draw(table as Numbers[]);
      if (cell) moving.push({ cell, offset: Math.random(), startsAt });
    }
    setDisabled(clear, false);
    advance();
  }

  function advance(): void {
    cancelAnimationFrame(request);
    const now = performance.now();
    for (const { cell } of moving.filter(({ startsAt }) => startsAt + CROSSING_MS <= now)) {
      tallies[0][cell.row] = (tallies[0][cell.row] ?? 0) + 1;
      tallies[1][cell.column] = (tallies[1][cell.column] ?? 0) + 1;
      arrived++;
    }
    moving = moving.filter(({ startsAt }) => startsAt + CROSSING_MS > now);
    setText(count, `${arrived.toLocaleString("en")} drawn`);
    if (moving.length) request = requestAnimationFrame(advance);
    redraw();
  }

  function dots(ribbons: Numbers[]): Row[] {
    const now = performance.now();
    return moving.flatMap(({ cell, offset, startsAt }) => {
      if (startsAt > now) return [];
      const points = ribbons.filter(
        ({ row, column }) => row === cell.row && column === cell.column,
      );
      const [from, to] = [points[0], points.at(-1)];
      if (!from || !to) return []; // too thin to have been drawn
      const x = Math.min(1, (now - startsAt) / CROSSING_MS);
      const along = x * x * (3 - 2 * x); // the cubic that the ribbon's edges follow
      const top = from.top + (to.top - from.top) * along;
      return [{ x, top: top + offset * (from.bottom - from.top) }];
    });
  }

  /** A tally is as long as its node when the share of samples equals the probability. */
  function tally(node: Row, scale: number): Row {
    const { side, line, top } = node as Numbers;
    const drawn = tallies[side]?.[line] ?? 0;
    const tip = `${node.tip}\ndrawn ${drawn} of ${arrived} times`;
    const text = `${Math.round((100 * drawn) / arrived)}%`;
    return { ...node, reach: top + (scale * drawn) / arrived, text, tip };
  }

  context.signal.addEventListener("abort", reset);
  reset();
  return {
    above: row,
    beforeDrawing(figure: Figure): Figure {
      if (!moving.length && !arrived) return figure;
      const { nodes = [], ribbons = [] } = figure.data;
      const counted = arrived ? nodes.map((node) => tally(node, Number(figure.signals.scale))) : [];
      const data = { ...figure.data, dots: dots(ribbons as Numbers[]), tallies: counted };
      return { ...figure, data };
    },
    update({ panel, heatmap }: Shown): void {
      const cells = panel?.view === "flow" ? (heatmap.data.cells ?? []) : [];
      setHidden(row, !cells.length);
      const begun = moving.length || arrived;
      if (begun && JSON.stringify(cells) !== JSON.stringify(table)) reset();
      table = cells;
    },
  };
}
