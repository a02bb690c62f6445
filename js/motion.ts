// At a change of slide, bars glide and cells fade to their new values. Any other edit is shown at
// once, since motion would only delay a drag.

import { element } from "./dom";

/** As in slides.css. */
const DURATION_MS = 500;

// A browser animates a variable only if it knows its type. A style sheet in a shadow root cannot
// declare one.
for (const name of ["--mw-filled", "--mw-left"]) {
  try {
    CSS.registerProperty({ name, syntax: "<number>", inherits: false, initialValue: "0" });
  } catch {
    // Another copy of this script has registered it, or the browser is too old, and bars jump.
  }
}

/** Returns a function to call just before the new slide is drawn. */
export function motion(root: HTMLElement): () => void {
  let timer: number | undefined;
  let before: HTMLElement | undefined;

  function end(): void {
    clearTimeout(timer);
    root.removeAttribute("data-moving");
    before?.remove();
  }

  root.addEventListener("gotpointercapture", end);
  return () => {
    end();
    const heatmap = root.querySelector(".mw-heatmap");
    const cells = heatmap?.querySelector("svg")?.cloneNode(true) as SVGElement | undefined;
    if (!cells || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    // Vega reuses a cell's element for another cell. So a copy of the old table lies on the new
    // one, and fades away.
    cells.setAttribute("preserveAspectRatio", "none");
    before = element("div", { class: "mw-before", "aria-hidden": true }, cells);
    heatmap?.after(before);
    before.animate({ opacity: [1, 0] }, { duration: DURATION_MS, easing: "ease-in-out" });
    root.setAttribute("data-moving", "");
    timer = setTimeout(end, DURATION_MS + 100);
  };
}
