// A box that lies over the board until it is closed, and so adds nothing to the widget's height.

import { element, keepFocus } from "../dom";

export function sheet(name: string, ...children: HTMLElement[]) {
  const attributes = { class: "mw-sheet", role: "dialog", "aria-label": name, tabindex: -1 };
  const box = element("div", { ...attributes, hidden: "" }, ...children);

  function close(): void {
    const focused = box.matches(":focus-within");
    box.hidden = true;
    if (focused) keepFocus(box, box);
  }

  box.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault();
    close();
  });
  return {
    element: box,
    close,
    open(): void {
      if (!box.hidden && box.matches(":focus-within")) return;
      box.hidden = false;
      box.focus({ preventScroll: true });
    },
  };
}
