// Living inside somebody else's page: its keys, its theme and its layout.

import { element } from "./dom";

function isForTheNotebook({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return (key === "Enter" && shiftKey) || (/^s$/i.test(key) && (ctrlKey || metaKey));
}

/** Keeps keys from acting on the notebook, but for running the cell and saving. */
export function containKeys(
  root: HTMLElement,
  signal: AbortSignal,
  onHistory: (type: "undo" | "redo") => void,
): void {
  // Notebook 7 looks for shortcuts before a key reaches us, and only this attribute stops it. It
  // has to be on the focused element itself, which the notebook's selectors match first.
  const optOut = (event: KeyboardEvent) => {
    if (event.target instanceof Element && root.contains(event.target)) {
      event.target.toggleAttribute("data-lm-suppress-shortcuts", !isForTheNotebook(event));
    }
  };
  window.addEventListener("keydown", optOut, { capture: true, signal });
  root.addEventListener("keydown", (event) => {
    if (isForTheNotebook(event)) return;
    event.stopPropagation();
    const command = event.ctrlKey || event.metaKey;
    const key = event.key.toLowerCase();
    const typing = (event.target as Element).matches("input[type=text], textarea");
    if (command && !typing && (key === "z" || key === "y")) {
      event.preventDefault();
      onHistory(key === "y" || event.shiftKey ? "redo" : "undo");
    }
  });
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
