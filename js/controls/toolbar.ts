// The method, the entropy and its order: the choices that are always in sight.

import { type Context, type Control, onChange, type Shown } from "../control";
import { element, setHidden } from "../dom";
import { menu } from "./menu";
import { order } from "./order";
import { symbol } from "./symbol";

const ENTROPY_HELP = "Shannon's is the usual entropy; Rényi's and Tsallis's have an order.";

export function toolbar(context: Context): Control {
  const choose = (type: string) => (value: string) => ({ type, value });
  const method = menu(context, "Method", choose("method"));
  const entropy = menu(context, "Entropy", choose("entropy"));
  const [shape, alpha] = [symbol(), order(context)];
  method.element.classList.add("mw-method");
  method.element.append(shape.element);
  const parts = { method: method.element, family: entropy.element, order: alpha.element };
  const row = element("div", { class: "mw-toolbar" }, ...Object.values(parts));

  type Given = Pick<Shown, "toolbar" | "controls" | "live" | "browsable">;
  const fill = onChange(({ toolbar, controls, live, browsable }: Given) => {
    for (const [name, part] of Object.entries(parts)) setHidden(part, !controls.includes(name));
    setHidden(row, !controls.some((name) => name in parts));
    shape.update(toolbar.symbol);
    method.update({
      choices: toolbar.methods,
      chosen: toolbar.method,
      help: toolbar.methodHelp,
      enabled: browsable,
    });
    entropy.update({
      choices: toolbar.entropies,
      chosen: toolbar.entropy,
      help: ENTROPY_HELP,
      enabled: live,
    });
  });

  return {
    element: row,
    update(shown) {
      const { toolbar, controls, live, browsable } = shown;
      fill({ toolbar, controls, live, browsable });
      alpha.update(shown);
    },
  };
}
