// What a view's controls give to the panel that holds them.

import type { Context, Frame } from "../control";
import type { Figure } from "../scene";

export interface ViewControls {
  /** What goes above the picture, and what goes under the caption. */
  above?: HTMLElement;
  below?: HTMLElement;
  /** Whether it has no tab when it is the only view. */
  needsNoTab?: boolean;
  /** It is called for every scene, so the controls must hide when their view is not open. */
  update(frame: Frame): void;
  /** Is told the size of the picture just before that is drawn, and may add to it. */
  beforeDrawing?(figure: Figure, width: number, height: number): Figure;
}

/** `plot` is the element that holds the picture, and `redraw` draws the picture again. */
export type ViewMaker = (context: Context, plot: HTMLElement, redraw: () => void) => ViewControls;
