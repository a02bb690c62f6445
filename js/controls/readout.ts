// The headline: the entropy of the table shown, and what is proven about it.

import type { Context, Control } from "../control";
import { element, setHelp, setText } from "../dom";

export function readout(_context: Context): Control {
  const lead = element("span", { tabindex: 0 });
  const output = element("output", { "aria-label": "Joint entropy" });
  const comma = element("span");
  const verdict = element("span", { class: "mw-verdict" });
  const words = element("div", {}, lead, " ", output, comma, verdict);
  return {
    element: element("div", { class: "mw-readout", "data-steady": "" }, words),
    update({ readout }) {
      setText(lead, readout.lead);
      setHelp(lead, readout.help);
      setText(output, readout.value);
      setText(comma, readout.verdict && !readout.verdict.startsWith("so far") ? ", " : " ");
      setText(verdict, readout.verdict);
    },
  };
}
