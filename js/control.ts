// What every control is given, and the helpers that controls share.

import type { TopLevelSpec } from "vega-lite";
import { iconButton } from "./dom";
import type { Edit, Reply, Scene } from "./scene";

export interface Context {
  send(edit: Edit): Promise<Reply>;
  showTip(text: string | undefined, point?: { clientX: number; clientY: number }): void;
  specs: Record<string, TopLevelSpec>;
  signal: AbortSignal;
}

/** A scene, and the circumstances in which it is shown. */
export interface Shown extends Scene {
  /** Whether a kernel is there to answer edits. */
  live: boolean;
  /** Whether the method, the mix, views and steps can be changed, as they can in a saved page. */
  browsable: boolean;
  width: number;
  dark: boolean;
}

/** How the space under the ruler is shared: the widths of its parts, and their height. */
export interface Room {
  /** The board is alone, beside the view, under the tabs while no view is open, or above them. */
  layout: "alone" | "beside" | "wide" | "stacked";
  board: number;
  panel: number;
  tabs: number;
  height: number;
  /** The height that a part should reach, to be as tall as the one beside it. */
  least: number;
  /** Whether the parts grow to use all of it, as on a full screen. */
  fill: boolean;
}

export interface Frame extends Shown {
  room: Room;
}

export interface Control<Given = Shown> {
  element: HTMLElement;
  update(given: Given): void;
}

/**
 * A button that removes something. The next thing then takes its place under the pointer, so the
 * second click of a double click is ignored, and so is any before the answer has come.
 */
export function removeButton(context: Context, edit: () => Edit): HTMLButtonElement {
  let waiting = false;
  return iconButton("remove", async ({ detail }) => {
    if (waiting || detail > 1) return;
    waiting = true;
    await context.send(edit());
    waiting = false;
  });
}

/** Skips an update when nothing has changed, which is true of most controls during a drag. */
export function onChange<Given>(update: (given: Given) => void): (given: Given) => void {
  let last: string | undefined;
  return (given) => {
    const now = JSON.stringify(given);
    if (now !== last) update(given);
    last = now;
  };
}

/**
 * Keeps a control from jumping back. While its own edits are unanswered it shows what the user
 * did, and after the last answer whatever the kernel says.
 */
export function echo<Value>(context: Context, show: (value: Value) => void) {
  let unanswered = 0;
  let latest: Value;
  return {
    receive(value: Value): void {
      latest = value;
      if (!unanswered) show(value);
    },
    async send(edit: Edit): Promise<void> {
      unanswered++;
      await context.send(edit);
      unanswered--;
      if (!unanswered) show(latest);
    },
  };
}

/**
 * Goes to a numbered step or slide. `wanted` is the number last asked for, until the kernel has
 * answered. Quick presses count on from it.
 */
export function counter(context: Context, type: string) {
  let wanted: number | undefined;
  return {
    get wanted() {
      return wanted;
    },
    async goTo(value: number): Promise<void> {
      wanted = value;
      await context.send({ type, value });
      if (wanted === value) wanted = undefined;
    },
  };
}
