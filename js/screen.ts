// Puts the controls together and keeps them in step with the link.

import type { Context, Frame } from "./control";
import { board } from "./controls/board";
import { codeBox } from "./controls/code";
import { importer } from "./controls/importer";
import { messages } from "./controls/messages";
import { panel } from "./controls/panel";
import { ruler } from "./controls/ruler";
import { toolbar } from "./controls/toolbar";
import { tooltip } from "./controls/tooltip";
import { element, keepFocus, setAttributes } from "./dom";
import { addStyles, holdStillWhilePressed, isDark, watchTheme } from "./host";
import { containKeys } from "./keys";
import type { Link } from "./scene";

export function screen(
  parent: HTMLElement,
  link: Link,
  specs: Context["specs"],
  signal: AbortSignal,
): void {
  const root = element("div", {
    // The other classes keep MathJax from reading a label such as "$5 to $10" as a formula.
    class: "mec-widget tex2jax_ignore mathjax_ignore",
    role: "group",
    "aria-label": "Minimum-entropy coupling",
    tabindex: -1,
  });
  const tip = tooltip(root);
  const context: Context = {
    specs,
    signal,
    showTip: tip.show,
    async send(edit) {
      const reply = await link.send(edit);
      if (edit.type !== "release") notices.answer(edit, reply);
      return reply;
    },
  };
  const notices = messages(context);
  const code = codeBox(context);
  const tables = importer(context, root, notices.complain);
  const table = board(context);
  const top = toolbar(context, [code.button, tables.element]);
  const entropy = ruler();
  const views = panel(context);
  root.append(...[top, notices, code, table, entropy, views, tip].map((each) => each.element));

  let width = 0;
  let dark = false;

  function draw(): void {
    if (!width || signal.aborted) return; // hidden, or not yet on the page: the observer below calls again
    const { scene, status } = link;
    const live = status === "live" || status === "busy";
    const frame: Frame = { ...scene, live, browsable: status !== "disconnected", width, dark };
    const focused = root.querySelector<HTMLElement>(":focus");
    setAttributes(root, { "data-status": status, "data-theme": dark ? "dark" : "light" });
    notices.update(status);
    const drawn = table.update(frame);
    for (const control of [entropy, top, code, tables, views]) control.update(frame);
    keepFocus(root, focused);
    drawn.then(() => setAttributes(root, { "data-revision": scene.revision ?? 0 }));
  }

  function refresh(): void {
    dark = isDark(root);
    draw();
  }

  const resizing = new ResizeObserver(([entry]) => {
    const measured = Math.floor(entry?.contentRect.width ?? 0);
    if (!measured || measured === width) return;
    width = measured;
    addStyles(root);
    requestAnimationFrame(refresh); // drawing changes the height, which must not happen in here
  });

  parent.append(root);
  link.onChange = draw;
  resizing.observe(root);
  containKeys(
    root,
    signal,
    (type) => link.scene.controls.includes("history") && context.send({ type }),
  );
  holdStillWhilePressed(root);
  watchTheme(root, refresh);
  signal.addEventListener("abort", () => {
    resizing.disconnect();
    root.remove();
  });
}
