// Fills the screen, for a projector. The page is laid out at a laptop's size, and then scaled.

import type { Context } from "./control";
import { iconButton, setAttributes, setName } from "./dom";

/** In pixels, with the margin. The page is enlarged for as long as it keeps this much space. */
const LEAST = { width: 1000, height: 596 };

export function fullScreen({ signal }: Context, root: HTMLElement, onChange: () => void) {
  const button = iconButton("full screen", () => (isOn() ? leave() : enter()));
  const isOn = () => root.hasAttribute("data-full");

  function set(on: boolean): void {
    // A notebook drops the cells that seem to be out of sight, so this one keeps its height.
    root.parentElement?.style.setProperty("min-height", on ? `${root.offsetHeight}px` : "");
    setAttributes(root, { "data-full": on ? "" : undefined });
    setAttributes(button, { "aria-pressed": on });
    onChange();
  }

  async function enter(): Promise<void> {
    set(true);
    try {
      await root.requestFullscreen();
    } catch {
      // A frame may be refused, and an iPhone has no full screen. Fill the window instead.
      root.popover = "manual";
      root.showPopover();
    }
    button.focus();
  }

  function leave(): void {
    if (root.popover) root.popover = null;
    else if (root.matches(":fullscreen")) document.exitFullscreen();
    set(false);
  }

  setName(button, "Full screen");
  setAttributes(button, { "aria-pressed": false });
  root.addEventListener("fullscreenchange", () => {
    if (!root.matches(":fullscreen")) set(false);
  });
  root.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !isOn() || event.defaultPrevented) return;
    event.preventDefault();
    leave();
  });
  signal.addEventListener("abort", () => {
    if (isOn()) leave();
  });

  return {
    button,
    /** How much to enlarge the page, or undefined if it is in its cell. */
    scale(): number | undefined {
      if (!isOn()) return undefined;
      return Math.max(
        1,
        Math.min(root.clientWidth / LEAST.width, root.clientHeight / LEAST.height),
      );
    },
  };
}
