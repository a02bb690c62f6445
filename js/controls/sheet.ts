// A box that lies over the board until it is closed, and so adds nothing to the widget's height.

import { element, keepFocus } from "../dom";

export function sheet(name: string, ...children: HTMLElement[]) {
  const attributes = { class: "mw-sheet", role: "dialog", "aria-label": name, tabindex: -1 };
  const box = element("div", { ...attributes, hidden: "" }, ...children);

  let opened = new AbortController();

  function close(): void {
    const focused = box.matches(":focus-within");
    box.hidden = true;
    if (focused) keepFocus(box, box);
    opened.abort();
  }

  /** Whoever goes on to another control has left the box behind. */
  function closeIfPassed({ target }: Event): void {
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
      box.hidden = false;
      opened.abort();
      opened = new AbortController();
      const options = { signal: opened.signal };
      for (const type of ["pointerdown", "input"])
        box.closest(".mw-page")?.addEventListener(type, closeIfPassed, options);
      box.focus({ preventScroll: true });
    },
  };
}
