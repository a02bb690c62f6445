// Divides the board among labels, bars, numbers and cells. Lengths are in pixels, and were chosen
// by eye on a laptop and a phone. None depends on a probability, so nothing moves during a drag.
//
// The width is divided first, then the height. Each margin is either detailed, with a label, a bar
// and a number for every outcome, or thin, with bars alone, which lets any table fit.

import type { Room, Shown } from "../control";
import { clamp } from "../dom";
import type { Side } from "../scene";
import { textWidth } from "../text";

/** A button that locks or removes an outcome. */
const TOOL = 18;
const SCROLLBAR = 12;
/** The line under a large table, with its switch and its key. */
const FOOTER = 24;
const LINE = 20;
const LEAST_FONT = 10;
const NUMBER_GAP = 4;
/** A detailed margin needs this much for each outcome. With less, the board scrolls. */
const LEAST_CELL = 13;
/** How many times taller than wide a cell may be made, to fill the height beside a view. */
const MOST_UPRIGHT = 2;
const NARROW_BELOW = 400;
/** With more outcomes than this on a side, the kernel writes four decimals. */
const MANY = 12;
/** With more than this, a margin becomes thin whenever the other has to. */
const VERY_MANY = 24;
/** A thin margin has a label for one outcome in each 1, 2, 5 and so on. */
const LABEL_INTERVALS = [1, 2, 5, 10, 20];

type Sides = Record<"rows" | "columns", boolean>;

/** How one margin shows its outcomes. */
export interface MarginStyle {
  thin: boolean;
  /** Whether a label can be read whole. */
  fits(label: string): boolean;
  /** In a thin margin, whether the outcome at this place is labelled. */
  isLabelled(place: number): boolean;
}

/** The most decimals that the kernel writes for a table of this size. */
export function mostDigits(sides: Side[]): number {
  return sides.some(({ outcomes }) => outcomes.length > MANY) ? 4 : 3;
}

function widestLabel({ outcomes }: Side, font: number): number {
  return Math.ceil(Math.max(font, ...outcomes.map(({ label }) => textWidth(label, font))));
}

/** Labels that each take `length`, as close together as they fit, and none past the end. */
function labelledPlaces(count: number, cell: number, length: number) {
  const interval = LABEL_INTERVALS.find((each) => each * cell >= length) ?? count;
  return (place: number) =>
    (place + 1) % interval === 0 && (count - place - 0.5) * cell >= length / 2;
}

/** The parts of the left margin, but for the bars. */
function rowParts({ sides: [rows, columns], controls }: Shown, room: Room, thin: boolean) {
  const narrow = room.board < NARROW_BELOW;
  if (thin) {
    const label = clamp(widestLabel(rows, LEAST_FONT) + 6, 40, narrow ? 48 : 90);
    return { font: LEAST_FONT, tool: 0, label, number: 0 };
  }
  let sizes = narrow ? { font: 12, tool: 15, number: 42 } : { font: 14, tool: TOOL, number: 52 };
  if (mostDigits([rows, columns]) > 3) sizes.number = 56;
  if (rows.outcomes.length > 16) sizes = { ...sizes, font: 11, number: 46 };
  if (!controls.includes("outcomes")) sizes.tool = 0;
  const label = Math.min(widestLabel(rows, sizes.font) + 10, clamp(room.board * 0.22, 66, 180));
  return { ...sizes, label };
}

/** The rows' bars take what comfortable cells would leave of `width`. */
function rowBarLength(width: number, across: number, room: Room): number {
  const least = room.board < NARROW_BELOW ? 32 : 44;
  const besideSmallCells = clamp(width - 38 * across, least, 84);
  let comfortableCell = room.least > 0 ? clamp(330 / across, 56, 110) : 56;
  if (room.fill) comfortableCell = 110;
  return Math.floor(clamp(width - comfortableCell * across, besideSmallCells, 180));
}

/** The columns' labels shrink to fit their cells, and are turned only if that is not enough. */
function columnLabels(columns: Side, cellWidth: number, mostHeight: number) {
  const usual = clamp(cellWidth * 0.7, LEAST_FONT, 14);
  const fitting = (usual * (cellWidth - 2)) / widestLabel(columns, usual);
  const areShort = columns.outcomes.every(({ label }) => label.length <= 2);
  if (fitting >= LEAST_FONT || areShort) {
    return { turned: false, font: Math.min(usual, fitting), height: LINE, length: cellWidth };
  }
  const length = Math.min(widestLabel(columns, usual) + 8, mostHeight);
  if (length <= cellWidth) return { turned: false, font: usual, height: LINE, length: cellWidth };
  return { turned: true, font: usual, height: length, length };
}

/** The first that fits: numbers on one line, on two lines, or turned. */
function columnNumbers(cellWidth: number, decimals: number) {
  const options = [
    { style: "level", space: cellWidth, height: LINE, most: 13 },
    { style: "two lines", space: 2 * cellWidth, height: 28, most: 11 },
  ];
  for (const { style, space, height, most } of options) {
    const font = (space - NUMBER_GAP) / textWidth((0).toFixed(decimals), 1);
    if (font >= LEAST_FONT) return { style, height, font: Math.min(most, font) };
  }
  return { style: "turned", height: 44, font: LEAST_FONT };
}

/** The parts of the top margin, but for the bars. */
function columnParts({ sides, controls }: Shown, cellWidth: number, thin: boolean) {
  if (thin) {
    const length = Math.min(widestLabel(sides[1], LEAST_FONT) + 12, 70);
    const labels = { turned: false, font: LEAST_FONT, height: 14, length };
    return { tools: 0, labels, numbers: { style: "level", height: 0, font: 0 } };
  }
  const down = sides[0].outcomes.length;
  // In a narrow column the two buttons are one above the other.
  const tools = cellWidth < 2 * TOOL ? 28 : TOOL;
  return {
    tools: controls.includes("outcomes") ? tools : 0,
    labels: columnLabels(sides[1], cellWidth, down > MANY ? 66 : 92),
    numbers: columnNumbers(cellWidth, mostDigits(sides)),
  };
}

function layOut(shown: Shown, room: Room, thin: Sides) {
  const [down, across] = [shown.sides[0].outcomes.length, shown.sides[1].outcomes.length];

  const left = rowParts(shown, room, thin.rows);
  const width = room.board - 2 * left.tool - left.label - left.number;
  const rowBar = thin.rows ? 56 : rowBarLength(width, across, room);
  let widest = across > 3 ? 88 : 124;
  if (room.least > 0) widest = across > 3 ? 104 : 180;
  if (room.fill) widest = 220;
  if (thin.rows && thin.columns) widest = (2 * room.height) / down;
  const widthOf = (space: number) =>
    Math.floor(clamp(space / across, thin.columns ? 1 : LEAST_CELL, widest));
  let cellWidth = widthOf(width - rowBar);
  // Numbers on two lines stick out of their columns, the first and the last past the table.
  const isOnTwoLines = columnParts(shown, cellWidth, thin.columns).numbers.style === "two lines";
  const overhang = isOnTwoLines ? Math.ceil(cellWidth / 2) : 0;
  cellWidth = widthOf(width - rowBar - 2 * overhang);

  const top = columnParts(shown, cellWidth, thin.columns);
  const height = room.height - top.tools - top.labels.height - top.numbers.height - 4;
  // As in the rows, the bars take what comfortable cells would leave.
  let columnBar = thin.columns ? 36 : Math.floor(clamp(height - 32 * down, 44, 96));
  const stretched = (height - (room.height - room.least) - columnBar) / down;
  const usual = room.fill ? cellWidth : clamp(cellWidth * 0.75, 26, 68);
  const tallest = Math.max(usual, Math.min(stretched, MOST_UPRIGHT * cellWidth));
  const cellHeight = Math.floor(
    clamp((height - columnBar) / down, thin.rows ? 1 : LEAST_CELL, Math.max(tallest, LEAST_CELL)),
  );
  // Rounding the cells down to whole pixels leaves some height over.
  if (thin.columns) columnBar = clamp(height - down * cellHeight, columnBar, 64);

  const rows: MarginStyle = {
    thin: thin.rows,
    fits: (label) => textWidth(label, left.font) <= left.label - 8,
    isLabelled: labelledPlaces(down, cellHeight, 13),
  };
  const columns: MarginStyle = {
    thin: thin.columns,
    fits: (label) => textWidth(label, top.labels.font) <= top.labels.length,
    isLabelled: labelledPlaces(across, cellWidth, top.labels.length),
  };
  return {
    cellWidth,
    cellHeight,
    rows,
    columns,
    turnedLabels: top.labels.turned,
    numberStyle: top.numbers.style,
    overflows: {
      rows: columnBar + down * cellHeight > height,
      columns: rowBar + across * cellWidth + 2 * overhang > width,
    },
    /** The style sheet's variables. */
    lengths: {
      "cell-width": cellWidth,
      "cell-height": cellHeight,
      "row-font": Math.min(left.font, Math.max(LEAST_FONT, cellHeight * 0.72)),
      "row-label": left.label,
      "row-bar": rowBar,
      number: left.number,
      tool: left.tool,
      "column-font": top.labels.font,
      "column-tools": top.tools,
      "column-label": top.labels.height,
      "label-length": top.labels.length,
      "column-bar": columnBar,
      "number-font": top.numbers.font,
      overhang,
    },
  };
}

/**
 * A table is `large` if it does not fit with detailed margins. It then gets thin ones if `whole`
 * is set, and otherwise scrolls.
 */
export function geometry(shown: Shown, room: Room, whole: boolean) {
  const neither = { rows: false, columns: false };
  const detailed = layOut(shown, room, neither);
  const { overflows } = detailed;
  if (!overflows.rows && !overflows.columns) {
    return { ...detailed, large: false, height: room.height };
  }
  const height = room.height - FOOTER;
  if (!whole) {
    const inside = { ...room, board: room.board - SCROLLBAR, height: height - SCROLLBAR };
    return { ...layOut(shown, inside, neither), large: true, height };
  }
  const [rows, columns] = shown.sides;
  const thin = {
    rows: overflows.rows || rows.outcomes.length > VERY_MANY,
    columns: overflows.columns || columns.outcomes.length > VERY_MANY,
  };
  const fitted = layOut(shown, { ...room, height }, thin);
  if (!fitted.overflows.rows && !fitted.overflows.columns) {
    return { ...fitted, large: true, height };
  }
  const both = { rows: true, columns: true };
  return { ...layOut(shown, { ...room, height }, both), large: true, height };
}
