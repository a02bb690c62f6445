// Living inside somebody else's page: its styles, its theme and its layout.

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

/** Every host sets a text colour, and light text means a dark theme. */
export function isDark(root: HTMLElement): boolean {
  const pen = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  if (!pen) return false;
  pen.fillStyle = getComputedStyle(root).color; // painting it resolves any colour syntax
  pen.fillRect(0, 0, 1, 1);
  return (pen.getImageData(0, 0, 1, 1).data[1] ?? 0) > 128;
}

/** Hosts announce a new theme in different ways, but it always starts the probe's transition. */
export function watchTheme(root: HTMLElement, onChange: () => void): void {
  const probe = element("span", { class: "mec-theme-probe" });
  probe.addEventListener("transitionend", onChange);
  root.append(probe);
}

/** Text that comes or goes during a drag must not move the slider from under the pointer. */
export function holdStillWhilePressed(root: HTMLElement): void {
  const setHeights = (height: (part: HTMLElement) => string) => {
    for (const part of root.querySelectorAll<HTMLElement>("[data-steady]")) {
      part.style.minHeight = height(part);
    }
  };
  root.addEventListener("gotpointercapture", () => setHeights((part) => `${part.offsetHeight}px`));
  root.addEventListener("lostpointercapture", () => setHeights(() => ""));
}
