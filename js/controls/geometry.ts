// Shares the width among labels, bars and cells. Never depends on probabilities, so that nothing
// moves during a drag.

import type { Frame } from "../control";
import { clamp } from "../dom";
import type { Side } from "../scene";

const NUMBER = 55;
const TOOLS = 40;
const ADD = 26;
const CHARACTER = 7.5;
const LEAST_CELL = 13;

function labelLength({ outcomes }: Side): number {
  // Characters beyond the alphabets, such as Chinese and emoji, are about twice as wide.
  const wide = (label: string) => label.replace(/[\u2e80-\u{10ffff}]/gu, "__").length;
  return 10 + CHARACTER * Math.max(2, ...outcomes.map(({ label }) => wide(label)));
}

export function geometry({ sides: [rows, columns], width, controls }: Frame) {
  const [height, across] = [rows.outcomes.length, columns.outcomes.length];
  const label = Math.min(labelLength(rows), clamp(width * 0.16, 56, 170));
  const fixed = (controls.includes("outcomes") ? TOOLS : 0) + label + NUMBER + ADD;
  const spare = (cell: number) => width - fixed - across * cell;
  const bar = clamp(spare(54), clamp(spare(34), 60, 130), 170);
  const cellWidth = Math.floor(clamp((width - fixed - bar) / across, LEAST_CELL, 76));
  const cellHeight =
    height <= 8 ? clamp(Math.round(cellWidth * 0.6), 28, 40) : height <= 32 ? 24 : 16;
  return {
    cellWidth,
    cellHeight,
    lengths: {
      "cell-width": cellWidth,
      "cell-height": cellHeight,
      "row-label": label,
      "row-bar": bar,
      "column-label": Math.min(labelLength(columns), 130),
      "column-bar": 84,
      number: NUMBER,
    },
    /** What does not fit across a column is turned on its side. */
    turned: { labels: labelLength(columns) - 6 > cellWidth, numbers: cellWidth < 52 },
  };
}
