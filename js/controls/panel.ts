// The tabs beside the board, and the one view that is open under them.

import { chart, paddingOf } from "../chart";
import type { Context, Frame } from "../control";
import { element, setAttributes, setHidden, setText } from "../dom";
import { VIEWS } from "../views";
import { key } from "./key";
import { TAB_ROW } from "./room";
import { tabs } from "./tabs";

/** In pixels, for a picture that is under the board. */
const STACKED_HEIGHT = 380;
/** How far a picture may be stretched beyond the height at which it reads best. */
const MOST_STRETCH = 1.8;

function guide({ sides: [rows, columns], controls, toolbar, live, browsable }: Frame): string {
  const sums = `Rows add up to the bars of ${rows.name}, and columns to those of ${columns.name}.`;
  const drag = live && rows.editable ? " Drag a bar, or type its number." : "";
  const canMix = browsable && controls.includes("mix") && !toolbar.mix.refusal;
  const mix = canMix ? " Slide Mix to see some." : "";
  return `Each cell is the chance of one pair of outcomes. ${sums}${drag}

Many tables do that, and each is a coupling.${mix}

The more concentrated the table, the lower its entropy.`;
}

export function panel(context: Context) {
  const bar = tabs(context);
  const picture = chart(context, { onPick: (type, value) => context.send({ type, value }) });
  const plot = element("div", { class: "mw-plot" }, picture.element);
  const caption = element("div", { class: "mw-caption", role: "status", "data-steady": "" });
  const legend = key();
  const controls = new Map(
    Object.entries(VIEWS).map(([name, make]) => [name, make(context, plot, redraw)]),
  );
  const above = [...controls.values()].flatMap((each) => each.above ?? []);
  const under = [...controls.values()].flatMap((each) => each.below ?? []);
  const below = [caption, ...under, legend.element];
  const body = element("div", { class: "mw-panel" }, ...above, plot, ...below);
  const introduction = element("div", { class: "mw-guide" });
  const side = element("div", { class: "mw-side" }, body, introduction);
  let shown: Frame | undefined;
  /** The size of the plot. Measuring is slow, so it is kept while `layout` stays the same. */
  let box: { width: number; height: number; layout: string } | undefined;

  async function redraw(): Promise<void> {
    const figure = shown?.panel?.figure;
    if (!shown || !figure) return;
    const layout = `${figure.picture} ${side.getAttribute("style")}`;
    if (box?.layout !== layout) {
      box = { width: plot.clientWidth, height: plot.clientHeight, layout };
    }
    const padding = paddingOf(figure, context);
    const width = box.width - padding.width;
    const height = Math.min(box.height - padding.height, MOST_STRETCH * figure.height);
    const own = controls.get(shown.panel?.view ?? "")?.beforeDrawing?.(figure, width, height);
    await picture.draw({ figure: own ?? figure, width, height, dark: shown.dark });
  }

  // Drawing can change sizes, which must not happen inside the observer.
  const resizing = new ResizeObserver(() => {
    box = undefined;
    requestAnimationFrame(() => plot.clientWidth && redraw());
  });
  resizing.observe(plot);
  context.signal.addEventListener("abort", () => resizing.disconnect());

  return {
    elements: [bar.element, side],
    /** Settles when the view is drawn. */
    update(frame: Frame): Promise<void> {
      shown = frame;
      const { panel, views, browsable, room } = frame;
      const needsNoTab = panel?.figure && controls.get(panel.view)?.needsNoTab;
      const hasTabs = views.length > (needsNoTab ? 1 : 0);
      setHidden(bar.element, !hasTabs);
      bar.update({ views, browsable, open: panel?.view, width: room.tabs });
      const above = hasTabs ? TAB_ROW : 0;
      const isStacked = room.layout === "stacked";
      const least = isStacked ? STACKED_HEIGHT : room.least - above;
      const lengths = [
        panel && `width:${room.panel}px`,
        panel?.figure && `min-height:${least}px`,
        !isStacked && `max-height:${room.height - above}px`,
      ];
      setAttributes(side, { style: lengths.filter(Boolean).join(";") });
      setHidden(side, !room.panel);
      setHidden(introduction, Boolean(panel));
      setText(introduction, guide(frame));
      setHidden(body, !panel);
      setAttributes(body, { "data-view": panel?.view });
      setText(caption, `${(browsable && panel?.instruction) || ""} ${panel?.caption ?? ""}`.trim());
      setHidden(plot, !panel?.figure);
      legend.update(panel?.key ?? []);
      for (const control of controls.values()) control.update(frame);
      return redraw();
    },
  };
}
