// The headline: the entropy of the table shown, and what is proven about it.

import type { Context, Control } from "../control";
import { button, element, setHelp, setHidden, setText } from "../dom";

export function readout(context: Context): Control {
  const lead = element("span", { tabindex: 0 });
  const output = element("output", { "aria-label": "Joint entropy" });
  const comma = element("span");
  const verdict = element("span", { class: "mw-verdict" });
  const words = element("div", {}, lead, " ", output, comma, verdict);
  let proving = false;
  const prove = button("Prove", () => context.send({ type: proving ? "stop proving" : "prove" }));
  setHelp(
    prove,
    "Looks for a better coupling and a tighter bound, which narrows the ruler's band.",
  );
  return {
    element: element("div", { class: "mw-readout", "data-steady": "" }, words, prove),
    update({ readout, controls, live, ...scene }) {
      proving = scene.proving;
      setHidden(prove, !(live && controls.includes("prove")));
      setText(prove, proving ? "Stop" : "Prove");
      setText(lead, readout.lead);
      setHelp(lead, readout.help);
      setText(output, readout.value);
      setText(comma, readout.verdict && !readout.verdict.startsWith("so far") ? ", " : " ");
      setText(verdict, readout.verdict);
    },
  };
}
