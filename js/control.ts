// What every control is given, and what it is.

import type { TopLevelSpec } from "vega-lite";
import type { Edit, Reply, Scene } from "./scene";

export interface Context {
  send(edit: Edit): Promise<Reply>;
  showTip(text: string | undefined, event?: MouseEvent): void;
  specs: Record<string, TopLevelSpec>;
  signal: AbortSignal;
}

/** A scene, and the circumstances in which it is shown. */
export interface Frame extends Scene {
  /** Whether a kernel is there to answer edits. */
  live: boolean;
  /** Whether views and steps can be changed, which they also can in a saved page. */
  browsable: boolean;
  width: number;
  dark: boolean;
}

export interface Control<Shown = Frame> {
  element: HTMLElement;
  update(shown: Shown): void;
}

/**
 * Keeps a control from jumping back. While its own edits are unanswered it shows what the person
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
      if (!--unanswered) show(latest);
    },
  };
}
