// One row with a button for each view, which opens it and closes it again. The views that do not
// fit are behind "More", and the one that was last opened from there has a place in the row.

import { type Context, type Control, onChange, type Shown } from "../control";
import { button, element, setAttributes, setChildren, setHelp, setHidden } from "../dom";
import { textWidth } from "../text";
import { drawer } from "./drawer";

// In pixels, as in panel.css.
const FONT_SIZE = 13;
const PADDING = 14;
const ARROW = 14;

type Tabs = Pick<Shown, "views" | "browsable"> & { open?: string; width: number };

/** The first views that fit, always with `pinned` among them. */
function fitting({ views, width }: Tabs, pinned?: string): Tabs["views"] {
  const widthOf = (some: { title: string }[]) =>
    some.reduce((sum, { title }) => sum + textWidth(title, FONT_SIZE) + PADDING, 0);
  if (widthOf(views) <= width) return views;
  const first = (count: number) => views.filter(({ name }, i) => i < count || name === pinned);
  let count = views.length;
  while (count && widthOf([...first(count), { title: "More" }]) + ARROW > width) count--;
  return first(count);
}

export function tabs(context: Context): Control<Tabs> {
  const bar = element("div", { class: "mw-tabs", role: "group", "aria-label": "Views" });
  const opener = element("button", { type: "button", "aria-label": "More views" }, "More");
  const more = drawer(opener, "More views", context.signal);
  const byName = new Map<string, HTMLButtonElement>();
  let pinned: string | undefined;

  const update = onChange((given: Tabs) => {
    const { views, open, browsable, width } = given;
    if (open && !fitting(given, pinned).some(({ name }) => name === open)) pinned = open;
    const inRow = fitting(given, pinned);
    const tabOf = ({ name, title, help }: Tabs["views"][number]) => {
      const toggle = () => {
        context.send({ type: "view", value: tab.ariaExpanded === "true" ? null : name });
      };
      const tab: HTMLButtonElement = byName.get(name) ?? button(title, toggle);
      byName.set(name, tab);
      setAttributes(tab, { "aria-expanded": name === open });
      setHelp(tab, help);
      tab.disabled = !browsable;
      return tab;
    };
    setChildren(more.body, views.filter((view) => !inRow.includes(view)).map(tabOf));
    setChildren(bar, [...inRow.map(tabOf), opener, more.body]);
    setHidden(opener, inRow.length === views.length);
    setAttributes(bar, { style: `width:${width}px` });
    opener.disabled = !browsable;
  });
  return { element: bar, update };
}
