// One outcome's probability as a bar that can be dragged, by pointer, touch or keyboard.

import { type Context, echo } from "../control";
import { clamp, element, setAttributes, uniqueId } from "../dom";
import { isForTheHost } from "../keys";
import type { Outcome, Side } from "../scene";

interface Shown {
  side: Side;
  outcome: Outcome;
  enabled: boolean;
}

/** How many steps each key moves the bar. */
const STEPS: Record<string, number> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
};

/** `onShow` is told each value that the bar takes, with the text for its field. */
export function slider(context: Context, vertical: boolean, onShow: (text: string) => void) {
  const track = element("div", {
    class: "mw-slider",
    role: "slider",
    tabindex: 0,
    "aria-valuemin": 0,
    "aria-valuemax": 1,
    "aria-orientation": vertical ? "vertical" : "horizontal",
  });
  let shown: Shown;
  let value = 0;
  let gesture: string | undefined;
  const position = echo<Outcome>(context, (outcome) =>
    show(outcome.value, outcome.text, outcome.left),
  );

  function show(next: number, text: string, left = next): void {
    value = next;
    const share = (mass: number) => Math.min(1, mass / shown.side.scale).toFixed(3);
    const style = `--mw-filled:${share(value)};--mw-left:${share(left)}`;
    setAttributes(track, { "aria-valuenow": value, style });
    onShow(text);
  }

  function move(wanted: number): void {
    const { side, outcome, enabled } = shown;
    // No step has more than three decimals, so `toFixed` removes only the rounding error.
    const onStep = Number((Math.round(wanted / side.step) * side.step).toFixed(3));
    const next = clamp(onStep, 0, side.most);
    if (!enabled || next === value) return;
    gesture ??= uniqueId();
    const stepDigits = side.step < 0.01 ? 3 : 2;
    show(next, next.toFixed(Math.max(side.digits, stepDigits)));
    position.send({ type: "set", axis: side.axis, index: outcome.index, value: next, gesture });
  }

  function follow({ clientX, clientY }: PointerEvent): void {
    const box = track.getBoundingClientRect();
    const along = vertical ? (box.bottom - clientY) / box.height : (clientX - box.left) / box.width;
    move(along * shown.side.scale);
  }

  function release(): void {
    if (gesture) context.send({ type: "release" });
    gesture = undefined;
  }

  track.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !shown.enabled) return;
    gesture = undefined;
    track.setPointerCapture(event.pointerId);
    follow(event);
  });
  track.addEventListener("pointermove", (event) => {
    if (track.hasPointerCapture(event.pointerId)) follow(event);
  });
  track.addEventListener("lostpointercapture", release);
  track.addEventListener("blur", release);
  track.addEventListener("keydown", (event) => {
    const steps = STEPS[event.key];
    if (steps === undefined || event.altKey || isForTheHost(event)) return;
    event.preventDefault();
    move(value + steps * shown.side.step * (event.shiftKey ? 10 : 1));
  });

  return {
    element: track,
    update(next: Shown): void {
      shown = next;
      const name = `${next.side.name}: ${next.outcome.label}`;
      setAttributes(track, { "aria-label": name, "aria-disabled": !next.enabled });
      position.receive(next.outcome);
    },
  };
}
