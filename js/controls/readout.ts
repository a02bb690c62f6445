// The headline: the entropy of the table shown, and what is proven about it.

import type { Context, Control } from "../control";
import { button, element, setHelp, setHidden, setText } from "../dom";

/** `extra` is a button that goes beside Prove. */
export function readout(context: Context, extra: HTMLElement): Control {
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
  const hint = element("span", { style: "font-size:13px" }, "Press Prove to look for prices →");
  const asking = element("div", { class: "mw-row" }, hint, extra, prove);
  return {
    element: element("div", { class: "mw-readout", "data-steady": "" }, words, asking),
    update({ readout, controls, live, ...scene }) {
      proving = scene.proving;
      setHidden(prove, !(live && controls.includes("prove")));
      setHidden(
        hint,
        Boolean(prove.hidden) ||
          proving ||
          scene.panel?.view !== "prices" ||
          scene.panel.figure !== null,
      );
      setText(prove, proving ? "Stop" : "Prove");
      setText(lead, readout.lead);
      setHelp(lead, readout.help);
      setText(output, readout.value);
      setText(comma, readout.verdict && !readout.verdict.startsWith("so far") ? ", " : " ");
      setText(verdict, readout.verdict);
    },
  };
}
