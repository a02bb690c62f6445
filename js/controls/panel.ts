// The tabs, and the one view that is open under them.

import { chart } from "../chart";
import type { Context, Control } from "../control";
import { button, clamp, element, setAttributes, setChildren, setText } from "../dom";
import { builder } from "./builder";
import { stepper } from "./stepper";

export function panel(context: Context): Control {
  let open: string | undefined;
  const tabs = new Map<string, HTMLButtonElement>();
  const bar = element("div", { class: "mec-tabs", role: "group", "aria-label": "Views" });
  const picture = chart(context, { onPick: (type, value) => context.send({ type, value }) });
  const scroller = element("div", { class: "mec-scroller", tabindex: 0 }, picture.element);
  const caption = element("div", { class: "mec-caption", role: "status", "data-steady": "" });
  const steps = stepper(context);
  const building = builder(context);
  const words = element("div", { class: "mec-words" }, caption, steps.choices);
  const parts = [steps.element, building.element, scroller, words];
  const body = element("div", { class: "mec-panel" }, ...parts);

  function tab(view: string, title: string): HTMLButtonElement {
    const toggle = () => context.send({ type: "view", value: view === open ? null : view });
    const made = tabs.get(view) ?? button(title, toggle);
    tabs.set(view, made);
    return made;
  }

  return {
    element: element("div", {}, bar, body),
    update(frame) {
      open = frame.panel?.view;
      setChildren(
        bar,
        frame.views.map(([view, title]) => tab(view, title)),
      );
      for (const [view, made] of tabs) {
        setAttributes(made, { "aria-expanded": view === open });
        made.disabled = !frame.browsable;
      }
      bar.hidden = !frame.views.length;
      body.hidden = !open;
      setAttributes(body, { "data-view": open });
      setText(caption, frame.panel?.caption ?? "");
      steps.update(frame);
      building.update(frame);
      const figure = frame.panel?.figure;
      scroller.hidden = !figure;
      if (figure) {
        const width = clamp(frame.width - figure.margin, ...figure.widths);
        picture.draw({ figure, width, height: figure.height, dark: frame.dark });
      }
    },
  };
}
