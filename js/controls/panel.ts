// The tabs beside the board, and the one view that is open under them.

import { chart, paddingOf } from "../chart";
import type { Context, Frame } from "../control";
import { element, setAttributes, setHidden, setText } from "../dom";
import { VIEWS } from "../views";
import { key } from "./key";
import { tabs } from "./tabs";

/** In pixels. A view with a picture is this tall even beside a short table. */
const USUAL_HEIGHT = 400;
/** How far a picture may be stretched beyond the height at which it reads best. */
const MOST_STRETCH = 1.5;

function guide({ sides: [rows, columns], controls, toolbar, browsable }: Frame): string {
  const sums = `The rows add up to the bars of ${rows.name}, and the columns to those of ${columns.name}.`;
  const canMix = browsable && controls.includes("mix") && !toolbar.mix.refusal;
  const mix = canMix ? " Slide Mix to see some: the bars stay as they are." : "";
  return `Each cell is the chance of one pair of outcomes. ${sums}

Many tables do that, and each is a coupling.${mix}

The more concentrated the table, the lower its entropy, and the more one outcome tells you about the other.`;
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
  const side = element("div", { class: "mw-side" }, bar.element, body, introduction);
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

  const resizing = new ResizeObserver(() => {
    box = undefined;
    if (plot.clientWidth) redraw();
  });
  resizing.observe(plot);
  context.signal.addEventListener("abort", () => resizing.disconnect());

  return {
    element: side,
    /** Settles when the view is drawn. */
    update(frame: Frame): Promise<void> {
      shown = frame;
      const { panel, views, browsable, room } = frame;
      const own = panel?.figure ? controls.get(panel.view)?.height : undefined;
      const isAlone = own !== undefined && views.length === 1;
      setHidden(bar.element, isAlone);
      const wanted = own?.[isAlone ? "alone" : "withTabs"] ?? USUAL_HEIGHT;
      const usual = room.fill ? room.height : Math.min(wanted, room.height);
      const least = panel?.figure ? usual : 0;
      const most = room.layout === "stacked" ? "none" : `${room.height}px`;
      setAttributes(side, {
        style: `width:${room.panel}px;min-height:${least}px;max-height:${most}`,
      });
      setHidden(side, room.layout === "alone");
      bar.update({ views, browsable, open: panel?.view, width: room.panel });
      setHidden(introduction, Boolean(panel) || room.layout === "tabs");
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
