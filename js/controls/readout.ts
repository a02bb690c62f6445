// The headline: the entropy of the table shown, and what is proven about it.

import type { Context, Control } from "../control";
import { button, element, setHelp, setHidden, setText } from "../dom";

export function readout(context: Context): Control {
  const lead = element("span", { tabindex: 0 });
  const output = element("output", { "aria-label": "Joint entropy" });
  /** It is read aloud and copied, but on the screen the new line does its work. */
  const comma = element("span", { class: "mw-comma" });
  const verdict = element("span");
  let proving = false;
  /** While the kernel does not know yet, as in a drag, the button stays as it was. */
  let canProve = false;
  const prove = button("Prove", () => context.send({ type: proving ? "stop proving" : "prove" }));
  setHelp(
    prove,
    "Looks for a better coupling and a tighter bound, which narrows the ruler's band.",
  );
  const second = element("div", { class: "mw-verdict" }, verdict, prove);
  const attributes = { class: "mw-readout", "data-steady": "" };
  return {
    element: element("div", attributes, lead, " ", output, comma, second),
    update({ readout, controls, live, ...scene }) {
      proving = scene.proving;
      canProve = readout.canProve ?? canProve;
      setHidden(prove, !(live && controls.includes("prove") && (canProve || proving)));
      setText(prove, proving ? "Stop" : "Prove");
      setText(lead, readout.lead);
      setHelp(lead, readout.help);
      setText(output, readout.value);
      setText(comma, readout.verdict && !readout.verdict.startsWith("so far") ? ", " : " ");
      setText(verdict, readout.verdict);
    },
  };
}
