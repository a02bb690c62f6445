// The controls of Sweep: a menu that chooses the bar without moving it, and the pointer on the
// curves. The keyboard moves the bar itself.

import { type Context, onChange, type Shown } from "../control";
import { menu } from "../controls/menu";
import { element, setAttributes, setHidden, setText, uniqueId } from "../dom";
import type { Choice } from "../scene";
import type { ViewControls } from "./view";

interface Sweep {
  /** The positions of the marginal and of the outcome. */
  bar: [number, number];
  name: string;
  canMove: boolean;
  /** The pixels between the picture's edge and its plot, on the left and at the top. */
  margins: [number, number];
}

declare module "../scene" {
  interface Panel {
    sweep?: Sweep;
  }
}

/** A dip that is this near, in pixels, attracts the pointer. */
const SNAP = { mouse: 6, touch: 10 };
/** A press this far outside the plot, in pixels, still counts: the ring can be on its edge. */
const EDGE = 10;
/** A finger that has moved so far sideways, in pixels, drags and does not scroll. */
const DRAG = 8;
const LONGEST_NAME = 14;

/** So that the label after it stays in sight. */
function shortened(name: string): string {
  const characters = [...name];
  return characters.length > LONGEST_NAME
    ? `${characters.slice(0, LONGEST_NAME - 1).join("")}…`
    : name;
}

/** The bars on the screen, and the swept one. */
function choices({ sides }: Shown, { bar, name }: Sweep): Choice[] {
  const found = sides.flatMap((side) =>
    side.outcomes
      .filter(({ index }) => index >= 0)
      .map(({ index, label }) => ({
        value: `${side.axis},${index}`,
        text: `${shortened(side.name)}: ${label}`,
      })),
  );
  const own = { value: String(bar), text: name };
  return found.some(({ value }) => value === own.value) ? found : [own, ...found];
}

/** `plot` is the element that holds the picture. */
export function sweep(context: Context, plot: HTMLElement): ViewControls {
  const bars = menu(context, "Bar", (value) => ({
    type: "swept",
    value: value.split(",").map(Number),
  }));
  const showBars = onChange(bars.update);
  const progress = element("span", { class: "mw-progress" });
  const row = element("div", { class: "mw-row mw-slice" }, bars.element, progress);
  let shown: Sweep | undefined;
  let enabled = false;
  let size = { width: 0, height: 0 };
  let gesture: string | undefined;
  /** Where the pointer went down on the plot, until it is lifted. */
  let pressedAt: number | undefined;

  /** In pixels, from the top left corner of the plot. */
  function place({ clientX, clientY }: PointerEvent): [number, number] {
    const box = plot.getBoundingClientRect();
    const magnified = box.width / plot.offsetWidth; // more than 1 on a full screen
    const [left, top] = shown?.margins ?? [0, 0];
    return [(clientX - box.left) / magnified - left, (clientY - box.top) / magnified - top];
  }

  function isOnThePlot(event: PointerEvent): boolean {
    const [x, y] = place(event);
    return x >= -EDGE && x <= size.width + EDGE && y <= size.height + EDGE;
  }

  function follow(event: PointerEvent): void {
    const reach = (event.pointerType === "touch" ? SNAP.touch : SNAP.mouse) / size.width;
    gesture ??= uniqueId();
    context.showTip(undefined); // it is for the place of the pointer, which a dip may not have
    context.send({ type: "sweep", value: place(event)[0] / size.width, reach, gesture });
  }

  function release(): void {
    if (gesture) context.send({ type: "release" });
    gesture = pressedAt = undefined;
  }

  plot.addEventListener("pointerdown", (event) => {
    if (!enabled || event.button !== 0 || !isOnThePlot(event)) return;
    pressedAt = event.clientX;
    plot.setPointerCapture(event.pointerId);
    if (event.pointerType !== "touch") follow(event);
  });
  plot.addEventListener("pointermove", (event) => {
    if (pressedAt === undefined || !enabled) return;
    if (gesture || Math.abs(event.clientX - pressedAt) > DRAG) follow(event);
  });
  plot.addEventListener("pointerup", (event) => {
    if (pressedAt !== undefined && enabled && !gesture) follow(event);
  });
  plot.addEventListener("lostpointercapture", release);

  return {
    above: row,
    needsNoTab: true,
    beforeDrawing(figure, width, height) {
      size = { width, height };
      return figure;
    },
    update(frame): void {
      shown = frame.panel?.sweep;
      enabled = Boolean(shown?.canMove) && frame.live;
      setHidden(row, !shown);
      setAttributes(plot, { "data-sweeps": enabled || undefined });
      if (!shown) return;
      setText(progress, frame.working && frame.live ? "Filling in…" : "");
      showBars({ choices: choices(frame, shown), chosen: String(shown.bar), enabled: frame.live });
    },
  };
}
