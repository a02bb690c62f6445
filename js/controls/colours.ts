// The legend of the heatmap's colours.

import type { Control } from "../control";
import { element, setAttributes, setText } from "../dom";

export function colours(): Control {
  const [low, ramp, high] = [element("span"), element("span"), element("span")];
  return {
    element: element("div", { class: "mec-colours" }, low, ramp, high),
    update({ legend, dark, logScale }) {
      const direction = dark ? "to left" : "to right";
      const style = `background:linear-gradient(${direction} in lab,${legend.colours.join()})`;
      setAttributes(ramp, { style });
      setText(low, legend.ends[0]);
      setText(high, logScale ? `${legend.ends[1]}, log` : legend.ends[1]);
    },
  };
}
