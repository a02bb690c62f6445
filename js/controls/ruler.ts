// Places the entropy among its bounds. Bounds are named above the scale and couplings below it.
// Marks with the same value stand side by side in one label, and the last of them has the value.

import type { Control } from "../control";
import { clamp, element, setAttributes, setChildren, setHelp, setHidden, setText } from "../dom";
import type { Mark, Ruler } from "../scene";
import { spread } from "../spread";
import { textWidth } from "../text";
import { symbol } from "./symbol";

// In pixels.
const INSET = 11;
/** Between labels. It is several times a space, so that two cannot be read as one. */
const GAP = 14;
const FONT_SIZE = 13;
/** A leader is the line from a mark to its label. It starts and ends this far from the scale. */
const LEADER = { from: 7, to: 14 };
/** In a narrower ruler, each value goes under its name. */
const STACKED_BELOW = 520;
/** How much wider bold text is. */
const BOLD = 1.15;
const UNKNOWN = "…";
/** As a share of the ruler's length. */
const NEAR = 0.02;

const FLOOR_HELP = "It is proven that no coupling of these marginals has so little entropy.";
const BAND = {
  key: "band",
  label: "optimum",
  text: "is in here",
  help: "The least entropy of any coupling is somewhere in the green band.",
  limit: true,
  symbol: null,
};

/** A mark's part of a label. */
interface Words {
  mark: Mark;
  name: string;
  value: string;
  /** In a font of size 1. */
  width: number;
}

function markControl(key: string) {
  const [name, value, shape] = [element("span"), element("span"), symbol()];
  return {
    name,
    value,
    shape,
    item: element("li", { "data-key": key, tabindex: 0 }, name, " ", value),
    point: element("span", { class: "mw-mark", "data-mark": key }, shape.element),
    leader: element("span", { class: "mw-leader" }),
    /** Where it was last, where its name stays while its value is being computed. */
    at: 0.3,
  };
}

/** The band is named like a mark, but not while the best coupling is still being looked for. */
function withBand({ marks, band }: Ruler): Mark[] {
  const isSettled = marks.some(({ key, at }) => key === "best" && at !== null);
  return band && isSettled ? [...marks, { ...BAND, at: (band[0] + band[1]) / 2 }] : marks;
}

/** At a high Tsallis order, marks that are far apart can have the same three decimals. */
function coincide(first: Mark, second: Mark): boolean {
  if (first.at === null || second.at === null) return false;
  return first.text === second.text && Math.abs(first.at - second.at) < NEAR;
}

function labelsOf(marks: Mark[], stacked: boolean): Words[][] {
  const groups: Mark[][] = [];
  for (const mark of marks) {
    const group = groups.find((each) => each.some((other) => coincide(mark, other)));
    if (group) group.push(mark);
    else groups.push([mark]);
  }
  return groups.map((group) =>
    group.map((mark) => {
      const isLast = mark === group.at(-1);
      const [name, value] = isLast ? [mark.label, mark.text] : [`${mark.label},`, ""];
      const room = value === UNKNOWN ? "0.000" : value;
      const width =
        stacked && isLast
          ? Math.max(textWidth(name, 1), textWidth(room, 1))
          : textWidth(`${name} ${room}`, 1);
      return { mark, name, value, width: mark.key === "this" ? BOLD * width : width };
    }),
  );
}

const widthOf = (words: Words[]) => words.reduce((sum, { width }) => sum + width, 0);

/** The largest font, to half a pixel, in which these labels fit side by side. */
function fittingFont(lane: Words[][], width: number): number {
  return Math.floor((2 * (width - GAP * (lane.length - 1))) / widthOf(lane.flat())) / 2;
}

export function ruler(): Control {
  const floor = element("span", { class: "mw-floor", "data-help": FLOOR_HELP });
  const band = element("span", { class: "mw-band", "data-help": BAND.help });
  const scale = element("div", { class: "mw-scale", "aria-hidden": true });
  const list = element("ul", { class: "mw-marks", "aria-label": "Marks on the ruler" });
  const whole = element("div", { class: "mw-ruler" }, scale, list);
  const controls = new Map<string, ReturnType<typeof markControl>>();
  /** From a place between 0 and 1 to pixels. */
  let x = (at: number) => at;

  function controlOf(mark: Mark) {
    const control = controls.get(mark.key) ?? markControl(mark.key);
    controls.set(mark.key, control);
    control.at = mark.at ?? control.at;
    return control;
  }

  const placeOf = (label: Words[]) =>
    label.reduce((sum, { mark }) => sum + x(controlOf(mark).at), 0) / label.length;

  function showLabel(label: Words[], lane: string, centre: number, font: number): void {
    const half = (font * widthOf(label)) / 2;
    let left = centre - half;
    // One symbol stands for them all: the optimum's, or else that of the table shown.
    const marks = label.map(({ mark }) => mark).filter((mark) => mark.symbol);
    const drawn = marks.find(({ key }) => key === "best" || key === "this") ?? marks[0];
    for (const { mark, width, ...words } of label) {
      const { name, value, shape, item, point, leader, at } = controlOf(mark);
      setText(name, words.name);
      setText(value, words.value);
      setHelp(item, mark.help);
      setAttributes(item, {
        "aria-label": `${mark.label} ${mark.text}`,
        "data-lane": lane,
        style: `translate:${Math.round(left)}px`,
      });
      left += font * width;
      shape.update(mark === drawn ? mark.symbol : null);
      const place = `translate:${x(at)}px`;
      setAttributes(point, {
        "data-help": mark.help,
        "data-bound": !mark.symbol && !drawn,
        style: place,
      });
      // A leader goes to the nearest part of its label.
      const across = clamp(x(at), centre - half + 3, centre + half - 3) - x(at);
      const sign = lane === "above" ? -1 : 1;
      const down = sign * (LEADER.to - LEADER.from);
      const angle = `rotate:${Math.atan2(down, across).toFixed(3)}rad`;
      const length = `scale:${Math.hypot(across, down).toFixed(1)} 1`;
      setAttributes(leader, { style: `${place} ${sign * LEADER.from}px;${angle};${length}` });
      for (const part of [point, leader]) part.classList.toggle("mw-unknown", mark.at === null);
    }
  }

  function showLabels(marks: Mark[], width: number, stacked: boolean): void {
    const labels = labelsOf(marks, stacked).sort((a, b) => placeOf(a) - placeOf(b));
    const above = labels.filter((label) => label.every(({ mark }) => mark.limit));
    const below = labels.filter((label) => !above.includes(label));
    const font = Math.min(FONT_SIZE, fittingFont(above, width), fittingFont(below, width));
    setAttributes(whole, { "data-stacked": stacked, style: `font-size:${font}px` });
    for (const [name, lane] of Object.entries({ above, below })) {
      // Half of each gap is on either side of a label, and may lie beyond the ruler's ends.
      const wanted = lane.map((label) => placeOf(label) + GAP / 2);
      const widths = lane.map((label) => font * widthOf(label) + GAP);
      const centres = spread(wanted, widths, width + GAP);
      for (const [i, label] of lane.entries()) {
        showLabel(label, name, (centres[i] ?? 0) - GAP / 2, font);
      }
    }
  }

  return {
    element: whole,
    update({ ruler, width }) {
      setHidden(whole, !ruler);
      if (!ruler) return;
      const stacked = width < STACKED_BELOW;
      const words = stacked ? "no coupling" : "no coupling is here";
      const start = ruler.floor === null ? INSET : textWidth(words, 12) + 2 * INSET + 4;
      x = (at) => Math.round(start + at * (width - INSET - start));
      const marks = withBand(ruler);
      showLabels(marks, width, stacked);

      setText(floor, ruler.floor === null ? "" : words);
      setAttributes(floor, { style: `width:${ruler.floor === null ? 0 : x(ruler.floor)}px` });
      const [from, to] = (ruler.band ?? [0, 0]).map(x) as [number, number];
      setAttributes(band, { style: `translate:${from}px;width:${to - from}px` });
      const shown = marks.map(controlOf);
      const leaders = shown.map(({ leader }) => leader);
      setChildren(scale, [floor, band, ...leaders, ...shown.map(({ point }) => point)]);
      setChildren(
        list,
        shown.map(({ item }) => item),
      );
    },
  };
}
