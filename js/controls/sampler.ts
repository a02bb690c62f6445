// Draws samples from the table, sends them along Flow's ribbons, and tallies both sides.

import type { Context, Shown } from "../control";
import { button, element, setHidden, setText } from "../dom";
import type { Figure, Row } from "../scene";

const BATCH = 200;
const LEAVING_MS = 3000;
const FLIGHT_MS = 900;

type Numbers = Record<"row" | "column" | "value" | "top" | "bottom" | "side" | "line", number>;

interface Sample {
  cell: Numbers;
  /** Across its ribbon, from 0 to 1. */
  lane: number;
  leaves: number;
}

function draw(cells: Numbers[]): Numbers | undefined {
  let rest = Math.random();
  for (const cell of cells) {
    rest -= cell.value;
    if (rest < 0) return cell;
  }
  return cells.at(-1);
}

export function sampler(context: Context, redraw: () => void) {
  const count = element("span", { class: "mw-muted" });
  const go = button(`Draw ${BATCH} samples`, start);
  const clear = button("Clear", () => {
    reset();
    redraw();
  });
  const row = element("div", { class: "mw-row" }, go, clear, count);
  let table: Row[] = [];
  let flying: Sample[] = [];
  let tallies: [number[], number[]] = [[], []];
  let landed = 0;
  let request = 0;

  function reset(): void {
    cancelAnimationFrame(request);
    [flying, tallies, landed] = [[], [[], []], 0];
    setText(count, "");
    clear.disabled = true;
  }

  function start(): void {
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    for (let i = 0; i < BATCH; i++) {
      // The first few go one by one, so that the eye can follow them.
      const leaves = still ? -FLIGHT_MS : performance.now() + LEAVING_MS * (i / BATCH) ** 0.4;
      const cell = draw(table as Numbers[]);
      if (cell) flying.push({ cell, lane: Math.random(), leaves });
    }
    clear.disabled = false;
    advance();
  }

  function advance(): void {
    cancelAnimationFrame(request);
    const now = performance.now();
    for (const { cell } of flying.filter(({ leaves }) => leaves + FLIGHT_MS <= now)) {
      tallies[0][cell.row] = (tallies[0][cell.row] ?? 0) + 1;
      tallies[1][cell.column] = (tallies[1][cell.column] ?? 0) + 1;
      landed++;
    }
    flying = flying.filter(({ leaves }) => leaves + FLIGHT_MS > now);
    setText(count, `${landed.toLocaleString("en")} drawn`);
    if (flying.length) request = requestAnimationFrame(advance);
    redraw();
  }

  function dots(ribbons: Numbers[]): Row[] {
    const now = performance.now();
    return flying.flatMap(({ cell, lane, leaves }) => {
      if (leaves > now) return [];
      const points = ribbons.filter(
        ({ row, column }) => row === cell.row && column === cell.column,
      );
      const [from, to] = [points[0], points.at(-1)];
      if (!from || !to) return []; // too thin to have been drawn
      const x = Math.min(1, (now - leaves) / FLIGHT_MS);
      const top = from.top + (to.top - from.top) * x * x * (3 - 2 * x);
      return [{ x, top: top + lane * (from.bottom - from.top) }];
    });
  }

  /** A node that holds what its probability says has a tally as long as itself. */
  function tally(node: Row, scale: number): Row {
    const { side, line, top } = node as Numbers;
    const drawn = tallies[side]?.[line] ?? 0;
    const tip = `${node.tip}\ndrawn ${drawn} of ${landed} times`;
    const text = `${Math.round((100 * drawn) / landed)}%`;
    return { ...node, reach: top + (scale * drawn) / landed, text, tip };
  }

  context.signal.addEventListener("abort", reset);
  reset();
  return {
    element: row,
    onto(figure: Figure): Figure {
      if (!flying.length && !landed) return figure;
      const { nodes = [], ribbons = [] } = figure.data;
      const counted = landed ? nodes.map((node) => tally(node, Number(figure.signals.scale))) : [];
      const data = { ...figure.data, dots: dots(ribbons as Numbers[]), tallies: counted };
      return { ...figure, data };
    },
    update({ panel, heatmap }: Shown): void {
      const cells = panel?.view === "flow" ? (heatmap.data.cells ?? []) : [];
      setHidden(row, !cells.length);
      const begun = flying.length || landed;
      if (begun && JSON.stringify(cells) !== JSON.stringify(table)) reset();
      table = cells;
    },
  };
}
