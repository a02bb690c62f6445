// The handle that moves the table over the landscape, by pointer, touch or keyboard, and the menus
// that choose a slice. The kernel keeps the table inside the polygon and snaps it to the marks.

import type { Context, Shown } from "../control";
import { menu } from "../controls/menu";
import { element, setAttributes, setHidden, uniqueId } from "../dom";
import { isForTheHost } from "../keys";
import type { Choice } from "../scene";
import type { ViewControls } from "./view";

type Point = [x: number, y: number];

/** Points are in the hill's own units, with y upwards and the independent coupling at x = 0. */
interface Landscape {
  /** Of the table shown. If that is not in the plane, the nearest point that is. */
  point: Point;
  inPlane: boolean;
  /** Whether the couplings form a segment, so that x alone chooses one. */
  isCurve: boolean;
  /** Anticlockwise. `lowest` is the position of the one with the least entropy. */
  corners: Point[];
  lowest: number;
  /** The box around the hill, and the pixels that are kept free on each side of it. */
  centre: Point;
  span: Point;
  margins: Point;
  /** The two methods that a slice goes through; empty if the plane holds every coupling. */
  ends: string[];
  choices: Choice[];
  /** How far apart the tables are that a page without Python has. */
  savedStep: number;
}

declare module "../scene" {
  interface Panel {
    landscape?: Landscape;
  }
}

const KEYS =
  "Arrow keys move the table. Page Up and Page Down visit the corners. " +
  "Home goes to the independent table, and End to the lowest corner.";

/** A mark that is this near, in pixels, attracts the handle. */
const SNAP = { mouse: 10, touch: 16 };
/** Of an arrow key. The hill's longer side is 1. */
const STEP = 0.02;
/** Under half a step: along an edge at 60° that is how far a key moves, and it must get away. */
const KEY_SNAP = 0.4 * STEP;
const ARROWS: Record<string, Point> = {
  ArrowRight: [1, 0],
  ArrowLeft: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** `plot` is the element that holds the picture. The handle is put on top of it. */
export function landscape(context: Context, plot: HTMLElement): ViewControls {
  const handle = element("div", {
    class: "mw-handle",
    role: "application",
    tabindex: 0,
    "aria-label": "Table in the landscape",
    "aria-roledescription": "movable point",
    "aria-description": KEYS,
  });
  plot.append(handle);
  const menus = ["Slice through", "and"].map((name, side) =>
    menu(context, name, (value) => ({ type: "corners", value: endsWith(side, value) })),
  );
  menus[1]?.element.querySelector("select")?.setAttribute("aria-label", "And through");
  const row = element("div", { class: "mw-row mw-slice" }, ...menus.map((each) => each.element));

  let shown: Landscape | undefined;
  let enabled = false;
  let keyStep = STEP;
  let size = { width: 0, height: 0 };
  let gesture: string | undefined;
  /** Where the newest edit asked to go, until the kernel has answered them all. */
  let wanted: Point | undefined;
  /** The corner that Page Up or Page Down last went to. */
  let lastCorner: number | undefined;
  /** From the pointer to the handle's centre, so that the handle does not jump when it is taken. */
  let grip: Point = [0, 0];

  /** Choosing the corner that is on the other side swaps the two. */
  function endsWith(side: number, name: string): string[] {
    const ends = [...(shown?.ends ?? [])];
    if (ends[1 - side] === name) return ends.reverse();
    ends[side] = name;
    return ends;
  }

  /** Pixels for a length of 1, by the rule that `charts/landscape.py` draws with. */
  function zoom({ span, margins }: Landscape): number {
    const across = (size.width - 2 * margins[0]) / span[0];
    return Math.min(across, (size.height - 2 * margins[1]) / span[1]);
  }

  function place(): void {
    if (!shown) return;
    const { point, centre } = shown;
    const left = size.width / 2 + zoom(shown) * (point[0] - centre[0]);
    const top = size.height / 2 - zoom(shown) * (point[1] - centre[1]);
    setAttributes(handle, { style: `translate:${left.toFixed(1)}px ${top.toFixed(1)}px` });
  }

  async function move(to: Point, reach: number): Promise<void> {
    gesture ??= uniqueId();
    wanted = to;
    await context.send({ type: "landscape", x: to[0], y: to[1], reach, gesture });
    if (wanted === to) wanted = undefined;
  }

  function release(): void {
    if (gesture) context.send({ type: "release" });
    gesture = undefined;
  }

  function follow({ clientX, clientY, pointerType }: PointerEvent): void {
    if (!shown) return;
    const box = plot.getBoundingClientRect();
    const magnified = box.width / plot.offsetWidth; // more than 1 on a full screen
    const left = (clientX + grip[0] - box.left) / magnified;
    const top = (clientY + grip[1] - box.top) / magnified;
    const x = shown.centre[0] + (left - size.width / 2) / zoom(shown);
    const y = shown.centre[1] - (top - size.height / 2) / zoom(shown);
    move([x, y], (pointerType === "touch" ? SNAP.touch : SNAP.mouse) / zoom(shown));
  }

  function gripOf({ target, clientX, clientY }: PointerEvent): Point {
    if (target !== handle) return [0, 0];
    const { left, top, width, height } = handle.getBoundingClientRect();
    return [left + width / 2 - clientX, top + height / 2 - clientY];
  }

  /** Where a key leads from a point, if it is one of ours. */
  function afterKey({ key, shiftKey }: KeyboardEvent, [x, y]: Point): Point | undefined {
    if (!shown) return undefined;
    const { corners, lowest, isCurve } = shown;
    if (key === "Home") return [0, 0];
    if (key === "End") return corners[lowest];
    if (key === "PageUp" || key === "PageDown") {
      const distances = corners.map(([cornerX, cornerY]) => Math.hypot(cornerX - x, cornerY - y));
      const least = Math.min(...distances);
      const nearest = distances.indexOf(least);
      // From near a corner, the first press goes to it, unless these keys have just been there.
      const goesOn = least <= KEY_SNAP || nearest === lastCorner;
      const turn = key === "PageUp" ? 1 : corners.length - 1;
      lastCorner = goesOn ? (nearest + turn) % corners.length : nearest;
      return corners[lastCorner];
    }
    const arrow = ARROWS[key];
    if (!arrow) return undefined;
    const step = keyStep * (shiftKey ? 5 : 1);
    if (isCurve) return [x + step * (arrow[0] + arrow[1]), y];
    return [x + step * arrow[0], y + step * arrow[1]];
  }

  plot.addEventListener("pointerdown", (event) => {
    if (!enabled || event.button !== 0) return;
    grip = gripOf(event);
    if (event.pointerType === "touch" && event.target !== handle) return; // it may be scrolling
    event.preventDefault(); // or the focus would go to the widget's root
    gesture = undefined;
    handle.focus({ preventScroll: true });
    handle.setPointerCapture(event.pointerId);
    if (event.target !== handle) follow(event);
  });
  plot.addEventListener("pointerup", (event) => {
    const isTap = event.pointerType === "touch" && event.target !== handle;
    if (!enabled || !isTap) return;
    follow(event);
    release();
  });
  handle.addEventListener("pointermove", (event) => {
    if (handle.hasPointerCapture(event.pointerId)) follow(event);
  });
  handle.addEventListener("lostpointercapture", release);
  handle.addEventListener("blur", release);
  handle.addEventListener("keydown", (event) => {
    if (!shown || !enabled || event.altKey || isForTheHost(event)) return;
    const to = afterKey(event, wanted ?? shown.point);
    if (!to) return;
    event.preventDefault();
    move(to, KEY_SNAP);
  });

  return {
    above: row,
    needsNoTab: true,
    beforeDrawing(figure, width, height) {
      size = { width, height };
      place();
      return figure;
    },
    update({ panel, live, browsable }: Shown): void {
      shown = panel?.landscape;
      enabled = Boolean(shown) && browsable;
      keyStep = live || !shown ? STEP : shown.savedStep;
      setHidden(handle, !shown);
      setHidden(row, !shown?.ends.length);
      if (!shown) return;
      setAttributes(handle, {
        "aria-disabled": !enabled,
        "data-outside": !shown.inPlane,
        "data-help": enabled ? undefined : "Moving the table here needs Python.",
      });
      for (const [side, chosen] of shown.ends.entries()) {
        menus[side]?.update({ choices: shown.choices, chosen, enabled: live });
      }
    },
  };
}
