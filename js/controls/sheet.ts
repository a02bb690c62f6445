// A box that lies over the board until it is closed, and so adds nothing to the widget's height.

import { element } from "../dom";
import { focusIn, keepFocus } from "../focus";

export function sheet(name: string, ...children: HTMLElement[]) {
  const attributes = { class: "mw-sheet", role: "dialog", "aria-label": name, tabindex: -1 };
  const box = element("div", { ...attributes, hidden: "" }, ...children);

  /** Removes the listeners that are needed only while the box is open. */
  let opened = new AbortController();
  /** What had the focus before, and gets it back. */
  let opener: HTMLElement | null = null;

  function close(): void {
    const focused = box.matches(":focus-within");
    box.hidden = true;
    if (focused) keepFocus(box, opener ?? box);
    opened.abort();
  }

  /** Using any other control closes the box. */
  function closeIfOutside({ target }: Event): void {
    if (!box.contains(target as Node)) close();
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
      opener = focusIn(box.closest(".mw-page") ?? box);
      box.hidden = false;
      opened.abort();
      opened = new AbortController();
      const options = { signal: opened.signal };
      for (const type of ["pointerdown", "input"]) {
        box.closest(".mw-page")?.addEventListener(type, closeIfOutside, options);
      }
      box.focus({ preventScroll: true });
    },
  };
}
