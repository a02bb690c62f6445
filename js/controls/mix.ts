// Blends the method's coupling into the independent one.

import type { Context, Control } from "../control";
import { element, setAttributes, setHelp } from "../dom";
import { range } from "./range";

const HELP = "Blends this table into the independent one. Every blend has the same marginals.";

export function mix(context: Context): Control {
  const slider = range(context, "mix", { "aria-label": "Mix", max: 1 });
  const end = (text: string) => element("span", { class: "mw-end" }, text);
  const parts = [element("strong", {}, "Mix"), end("coupled"), slider.element, end("independent")];
  const whole = element("span", { class: "mw-group mw-mix" }, ...parts);
  return {
    element: whole,
    update({ toolbar: { mix }, browsable }) {
      setAttributes(slider.element, {
        step: mix.step,
        "aria-valuetext": `${Math.round(100 * mix.value)}% independent`,
      });
      slider.update(mix.value, browsable && !mix.refusal);
      setHelp(slider.element, mix.refusal ?? HELP);
    },
  };
}
