// Shares the space under the ruler between the board and the open view. Lengths are in pixels.

import type { Room, Shown } from "../control";
import { clamp } from "../dom";

const STACKED_BELOW = 680;
const GAP = 24;
/** The view takes this share of the width, within these limits. */
const VIEW = { share: 0.42, least: 330, most: 640 };
/** The guide, which is shown while no view is open. */
const GUIDE = 280;
/** A board is comfortable with this much for its left margin, and this much for each column. */
const COMFORTABLE = { margin: 200, column: 44 };
/** With more columns than this, a board has thin margins and needs no more width. */
const MOST_DETAILED = 40;
/** The heights of two rows, as in the style sheets. */
export const TAB_ROW = 34;
const MIX_ROW = 30;
/** A board and a picture that are side by side are both at least this tall. */
const USUAL_HEIGHT = 440;
/** The buttons of Steps and Build must be in sight together with the table that they change. */
const BUTTONS_UNDER_BOARD = 150;
const LEAST_STACKED_HEIGHT = { withButtons: 300, without: 480 };

function layOut({ width, views, panel, sides }: Shown, height: number, fill: boolean): Room {
  const whole = { board: width, panel: width, tabs: width, height, least: 0, fill };
  if (!views.length && !panel) return { ...whole, layout: "alone", panel: 0 };
  if (width < STACKED_BELOW) {
    const { withButtons, without } = LEAST_STACKED_HEIGHT;
    const left =
      panel && !panel.figure
        ? Math.max(height - BUTTONS_UNDER_BOARD, withButtons)
        : Math.max(height, without);
    return { ...whole, layout: "stacked", height: left, fill: false };
  }
  const view = Math.round(clamp(width * VIEW.share, VIEW.least, VIEW.most));
  const usual = panel?.figure || views.length > 1 ? Math.min(USUAL_HEIGHT, height) : 0;
  const shared = { ...whole, tabs: view, least: fill ? height : usual };
  if (panel) return { ...shared, layout: "beside", board: width - view - GAP, panel: view };
  const across = sides[1].outcomes.length;
  const wanted = COMFORTABLE.margin + COMFORTABLE.column * across;
  const hasGuide = wanted <= width - GUIDE - GAP || across > MOST_DETAILED;
  const board = hasGuide ? width - GUIDE - GAP : width;
  return { ...shared, layout: "wide", board, panel: hasGuide ? GUIDE : 0 };
}

export function share(shown: Shown, height: number, fill: boolean): Record<"side" | "table", Room> {
  const side = layOut(shown, height, fill);
  const mix = shown.controls.includes("mix") ? MIX_ROW : 0;
  const taken = mix + (side.layout === "wide" ? TAB_ROW : 0);
  return { side, table: { ...side, height: side.height - taken, least: side.least - taken } };
}
