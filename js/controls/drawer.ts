// A list of buttons that opens under another button.

import { element, setAttributes } from "../dom";
import { keepFocus } from "../focus";

export function drawer(button: HTMLButtonElement, name: string, signal: AbortSignal) {
  const body = element("div", { class: "mw-drawer", role: "group", "aria-label": name });
  button.addEventListener("click", () => setOpen(Boolean(body.hidden)));

  function setOpen(open: boolean): void {
    const hadFocus = body.matches(":focus-within");
    body.hidden = !open;
    setAttributes(button, { "aria-expanded": open });
    if (hadFocus && !open) keepFocus(body, button);
  }

  function closeUnlessInside(event: Event): void {
    if (body.hidden) return;
    const path = event.composedPath();
    // Safari gives the focus to the widget as a whole when a button in it is pressed.
    if (event.type === "focusin" && (path[0] as Node).contains(body)) return;
    if (!path.includes(body) && !path.includes(button)) setOpen(false);
  }

  setOpen(false);
  for (const type of ["pointerdown", "focusin"]) {
    document.addEventListener(type, closeUnlessInside, { capture: true, signal });
  }
  for (const part of [body, button] as HTMLElement[]) {
    part.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || body.hidden) return;
      event.preventDefault();
      setOpen(false);
    });
  }
  // A plain button closes the drawer. A switch leaves it open for another try.
  body.addEventListener("click", ({ target }) => {
    if ((target as Element).matches("button:not([aria-pressed])")) setOpen(false);
  });
  return { button, body };
}
