// Moves the focus through the margins as in a spreadsheet: from number to number.
//
// Tab visits all the numbers, and only then the bars, the labels, the locks and the buttons that
// remove. So a typed number is never followed by a button that Enter would press.

import { isUsable } from "../focus";
import { isForTheHost } from "../keys";

const FIELDS = ".mw-number, .mw-label";
const KINDS = [".mw-number", ".mw-slider", ".mw-label", "[data-icon=lock]", "[data-icon=remove]"];

function usable(parent: Element, kind: string): HTMLElement[] {
  const controls = [...parent.querySelectorAll<HTMLElement>(`.mw-outcome :is(${kind})`)];
  return controls.filter((control) => isUsable(control) && control.offsetWidth);
}

export function tabByKind(board: HTMLElement): void {
  board.addEventListener("keydown", (event) => {
    const target = event.target as HTMLElement;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.isComposing || isForTheHost(event)) return;
    const margin = target.closest(".mw-rows, .mw-columns");
    const down = { ArrowUp: -1, ArrowDown: 1, Enter: event.repeat ? 0 : 1 }[event.key];
    if (margin && down && target.matches(FIELDS)) {
      const fields = usable(margin, `.${target.className}`);
      event.preventDefault();
      fields[fields.indexOf(target) + down]?.focus();
    } else if (margin && event.key === "Tab") {
      const all = KINDS.flatMap((kind) => usable(board, kind));
      const next = all[all.indexOf(target) + (event.shiftKey ? -1 : 1)];
      if (next) event.preventDefault();
      // At either end, the browser goes on from the outermost control, and so leaves the margins.
      (next ?? usable(board, KINDS.join()).at(event.shiftKey ? 0 : -1))?.focus();
    }
  });
}
