// The joint entropy, and a ruler that places it among its bounds.
// Marks often coincide, so their labels stand in a legend of fixed slots and not on the line.

import type { Control } from "../control";
import { element, setAttributes, setChildren, setText } from "../dom";

function markControl(key: string) {
  const symbol = () => element("span", { class: "mec-mark", "data-mark": key });
  const label = element("span", { class: "mec-muted" });
  const value = element("span");
  return {
    onLine: symbol(),
    entry: element("li", { "data-key": key }, symbol(), label, value),
    label,
    value,
  };
}

export function ruler(): Control {
  const output = element("output", { "aria-label": "Joint entropy" });
  const verdict = element("span", { class: "mec-verdict" });
  const headline = element("span", {}, "Joint entropy ", output, ", ");
  const band = element("span", { class: "mec-band" });
  const line = element("div", { class: "mec-line", "aria-hidden": true });
  const legend = element("ul", { class: "mec-legend", "aria-label": "Marks on the ruler" });
  const scale = element("div", { class: "mec-ruler", "data-steady": "" }, line, legend);
  const note = element("div", { class: "mec-note", role: "status", "data-steady": "" });
  const marks = new Map<string, ReturnType<typeof markControl>>();
  const readout = element("div", { class: "mec-readout" }, headline, verdict);

  return {
    element: element("div", {}, readout, scale, note),
    update(frame) {
      setText(output, frame.readout.value);
      setText(verdict, frame.readout.verdict);
      setText(note, frame.note);
      scale.hidden = !frame.controls.includes("ruler");
      const shown = frame.ruler.map(({ key, label, text, at }) => {
        const mark = marks.get(key) ?? markControl(key);
        marks.set(key, mark);
        setText(mark.label, label);
        setText(mark.value, text);
        mark.onLine.hidden = at === null;
        setAttributes(mark.onLine, { style: `left:${100 * (at ?? 0)}%` });
        return mark;
      });
      // The optimum lies in the band: from the lower bound to this coupling.
      const at = (key: string) => 100 * (frame.ruler.find((mark) => mark.key === key)?.at ?? 0);
      setAttributes(band, { style: `left:${at("lower")}%;width:${at("this") - at("lower")}%` });
      setChildren(line, [band, ...shown.map((mark) => mark.onLine)]);
      setChildren(
        legend,
        shown.map((mark) => mark.entry),
      );
    },
  };
}
