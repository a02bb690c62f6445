// A tooltip that lives inside the widget, where Vega's own would add styles to the page.

import { clamp, element, setText } from "../dom";

const GAP = 14;

export function tooltip(root: HTMLElement) {
  const tip = element("div", { class: "mec-tooltip", role: "tooltip", hidden: "" });
  root.addEventListener("pointerdown", () => show(undefined), { capture: true });

  function show(text: string | undefined, event?: MouseEvent): void {
    tip.hidden = !text;
    if (!text || !event) return;
    setText(tip, text);
    const frame = root.getBoundingClientRect();
    const [x, y] = [event.clientX - frame.left, event.clientY - frame.top];
    const below = y + GAP + tip.offsetHeight <= frame.height;
    const left = clamp(x + GAP, 0, frame.width - tip.offsetWidth);
    tip.style.translate = `${left}px ${below ? y + GAP : y - GAP - tip.offsetHeight}px`;
  }

  return { element: tip, show };
}
