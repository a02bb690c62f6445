// A button for each view, which opens it and closes it again.

import { type Context, type Control, onChange, type Shown } from "../control";
import { button, element, setAttributes, setChildren, setHelp } from "../dom";

type Offer = Pick<Shown, "views" | "browsable"> & { open?: string };

export function tabs(context: Context): Control<Offer> {
  const bar = element("div", { class: "mw-tabs", role: "group", "aria-label": "Views" });
  const made = new Map<string, HTMLButtonElement>();

  const update = onChange(({ views, open, browsable }: Offer) => {
    const buttons = views.map(({ name, title, help }) => {
      const toggle = () => {
        context.send({ type: "view", value: tab.ariaExpanded === "true" ? null : name });
      };
      const tab: HTMLButtonElement = made.get(name) ?? button(title, toggle);
      made.set(name, tab);
      setAttributes(tab, { "aria-expanded": name === open });
      setHelp(tab, help);
      tab.disabled = !browsable;
      return tab;
    });
    setChildren(bar, buttons);
  });
  return { element: bar, update };
}
