// One tooltip, for the marks in charts and for whatever has `data-help`. It is inside the
// widget, where Vega's own would add styles to the page.

import { clamp, element, setHidden, setText } from "../dom";

const GAP = 14;
const HOVER_MS = 250;

interface Point {
  clientX: number;
  clientY: number;
}

export function tooltip(page: HTMLElement) {
  const tip = element("div", { class: "mw-tooltip", role: "tooltip", hidden: "" });
  let timer: number | undefined;

  /** With no point it stays where it is, which needs no measuring. */
  function show(text: string | undefined, point?: Point): void {
    clearTimeout(timer);
    setHidden(tip, !text);
    if (!text) return;
    setText(tip, text);
    if (!point) return;
    const frame = page.getBoundingClientRect();
    const scale = frame.width / page.offsetWidth; // more than 1 on a full screen
    const [x, y] = [(point.clientX - frame.left) / scale, (point.clientY - frame.top) / scale];
    const fitsBelow = y + GAP + tip.offsetHeight <= page.offsetHeight;
    const top = fitsBelow ? y + GAP : Math.max(0, y - GAP - tip.offsetHeight);
    const left = clamp(x + GAP, 0, page.offsetWidth - tip.offsetWidth);
    tip.style.translate = `${left}px ${top}px`;
  }

  function explain(target: HTMLElement): void {
    const box = target.getBoundingClientRect();
    show(target.dataset.help, { clientX: box.left - GAP, clientY: box.bottom - GAP / 2 });
  }

  const withHelp = ({ target }: Event) => (target as Element).closest<HTMLElement>("[data-help]");
  const hide = () => show(undefined);
  page.addEventListener("pointerover", (event) => {
    const target = withHelp(event);
    if (!target || event.buttons) return;
    clearTimeout(timer);
    timer = setTimeout(() => explain(target), HOVER_MS);
  });
  page.addEventListener("focusin", (event) => {
    // A finger cannot hover, so what is only there to be read explains itself when it is tapped.
    const target = withHelp(event);
    if (target?.matches(":focus-visible, [tabindex]")) explain(target);
  });
  for (const type of ["pointerout", "focusout"]) {
    page.addEventListener(type, (event) => {
      if (withHelp(event)) hide();
    });
  }
  for (const type of ["pointerdown", "input"]) page.addEventListener(type, hide, { capture: true });
  page.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") hide();
  });

  return { element: tip, show };
}
