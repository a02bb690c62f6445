// Living inside somebody else's page: its styles and its layout.

import { element } from "./dom";

/** The style sheet's text, which the build writes in. */
declare const STYLES: string;

const styled = new WeakSet<Node>();

/**
 * anywidget keeps one style sheet for each class, so a notebook saved by another release would
 * replace ours. So the widget brings its own, to the page or the shadow root that it is in.
 */
export function addStyles(root: HTMLElement): void {
  const place = root.getRootNode();
  if (styled.has(place)) return;
  styled.add(place);
  const parent = place instanceof ShadowRoot ? place : root.ownerDocument.head;
  parent.append(element("style", { "data-mec-widget": "" }, STYLES));
}

/**
 * Text that comes or goes during a drag must not move the slider from under the pointer.
 * Returns a function that says whether there is a drag.
 */
export function holdStillWhilePressed(root: HTMLElement, onRelease: () => void): () => boolean {
  let pressed = false;
  const hold = (now: boolean) => {
    pressed = now;
    const parts = [...root.querySelectorAll<HTMLElement>("[data-steady]")];
    const heights = parts.map((part) => (now ? `${part.offsetHeight}px` : ""));
    for (const [i, part] of parts.entries()) part.style.height = heights[i] ?? "";
    if (!now) onRelease();
  };
  root.addEventListener("gotpointercapture", () => hold(true));
  root.addEventListener("lostpointercapture", () => hold(false));
  return () => pressed;
}
