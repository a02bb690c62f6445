// Places the entropy among its bounds. Bounds are named above the line and couplings below it.

import type { Control } from "../control";
import { clamp, element, setAttributes, setChildren, setHelp, setHidden, setText } from "../dom";
import type { Mark } from "../scene";
import { textWidth } from "../text";

const INSET = 8;
const SPACE = 10;
/** The length of a leader whose name is straight over or under its mark. */
const LEADER = 13;

/** The centres nearest to those wanted at which labels, in that order, do not overlap. */
export function spread(wanted: number[], widths: number[], room: number): number[] {
  // Runs of labels that touch. Each starts where its members want it to, on average.
  const runs: { count: number; width: number; pull: number }[] = [];
  const start = ({ count, width, pull }: (typeof runs)[number]) =>
    Math.max(0, Math.min(room - width, pull / count));
  for (const [i, width] of widths.entries()) {
    let run = { count: 1, width, pull: (wanted[i] ?? 0) - width / 2 };
    for (
      let last = runs.at(-1);
      last && start(last) + last.width > start(run);
      last = runs.at(-1)
    ) {
      runs.pop();
      const pull = last.pull + run.pull - run.count * last.width;
      run = { count: last.count + run.count, width: last.width + run.width, pull };
    }
    runs.push(run);
  }
  const remaining = [...widths];
  return runs.flatMap((run) => {
    let edge = start(run);
    return remaining.splice(0, run.count).map((width) => {
      edge += width;
      return edge - width / 2;
    });
  });
}

function markControl({ key, limit }: Mark) {
  const [label, value] = [element("span"), element("span")];
  const lane = limit ? "above" : "below";
  return {
    label,
    value,
    name: element("li", { "data-key": key, "data-lane": lane, tabindex: 0 }, label, " ", value),
    symbol: element("span", { class: "mw-mark", "data-mark": key }),
    leader: element("span", { class: "mw-leader", "data-lane": lane }),
    /** Where it was last, which is where its name waits while its value is being computed. */
    at: 0.3,
  };
}

/** Names have their values beside them if there is room, and otherwise under them. */
function widthsOf(marks: Mark[], stacked: boolean, size: number): number[] {
  return marks.map(({ key, label, text }) => {
    const [name, value] = [label, text === "…" ? "0.000" : text].map((x) => textWidth(x, size));
    const bold = key === "this" ? 1.15 : 1;
    const [first = 0, second = 0] = [name, value];
    return bold * (stacked ? Math.max(first, second) + SPACE / 2 : first + second + 4 + SPACE);
  });
}

export function ruler(): Control {
  const band = element("span", { class: "mw-band" });
  const line = element("div", { class: "mw-scale", "aria-hidden": true });
  const names = element("ul", { class: "mw-marks", "aria-label": "Marks on the ruler" });
  const whole = element("div", { class: "mw-ruler" }, line, names);
  const controls = new Map<string, ReturnType<typeof markControl>>();

  function controlOf(mark: Mark) {
    const control = controls.get(mark.key) ?? markControl(mark);
    controls.set(mark.key, control);
    control.at = mark.at ?? control.at;
    return control;
  }

  return {
    element: whole,
    update({ ruler, width }) {
      setHidden(whole, !ruler);
      if (!ruler) return;
      const stacked = width < 640;
      const x = (at: number) => Math.round(INSET + at * (width - 2 * INSET));
      const lanes = [true, false].map((limit) =>
        ruler.marks
          .filter((mark) => mark.limit === limit)
          .sort((a, b) => controlOf(a).at - controlOf(b).at),
      );
      const total = (lane: Mark[]) => widthsOf(lane, stacked, 13).reduce((a, b) => a + b, 0);
      const size = Math.min(13, Math.floor((26 * width) / Math.max(...lanes.map(total))) / 2);
      setAttributes(whole, { "data-stacked": stacked, style: `font-size:${size}px` });
      for (const lane of lanes) {
        const places = lane.map((mark) => x(controlOf(mark).at));
        const widths = widthsOf(lane, stacked, size);
        const centres = spread(places, widths, width);
        for (const [i, mark] of lane.entries()) {
          const { name, label, value, symbol, leader } = controlOf(mark);
          const [place = 0, centre = 0] = [places[i], centres[i]];
          setText(label, mark.label);
          setText(value, mark.text);
          setHelp(name, mark.help);
          setAttributes(symbol, { "data-help": mark.help, style: `translate:${place}px` });
          setAttributes(name, { style: `translate:calc(${Math.round(centre)}px - 50%)` });
          // A leader goes to the nearest part of its name.
          const half = (widths[i] ?? 0) / 2 - INSET;
          const across = clamp(place, centre - half, centre + half) - place;
          const up = mark.limit ? -LEADER : LEADER;
          const reach = `rotate:${Math.atan2(up, across).toFixed(3)}rad`;
          const length = `scale:${Math.hypot(across, up).toFixed(1)} 1`;
          setAttributes(leader, { style: `translate:${place}px;${reach};${length}` });
          for (const part of [symbol, leader])
            part.classList.toggle("mw-unknown", mark.at === null);
        }
      }
      const [from, to] = ruler.band.map(x) as [number, number];
      setAttributes(band, { style: `translate:${from}px;scale:${to - from} 1` });
      const shown = ruler.marks.map(controlOf);
      setChildren(line, [band, ...shown.flatMap(({ leader, symbol }) => [leader, symbol])]);
      setChildren(
        names,
        shown.map(({ name }) => name),
      );
    },
  };
}
