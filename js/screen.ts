// Puts the controls together and updates them whenever the link has a new scene.

import type { Context } from "./control";
import { actions } from "./controls/actions";
import { board } from "./controls/board";
import { importer } from "./controls/importer";
import { messages } from "./controls/messages";
import { panel } from "./controls/panel";
import { readout } from "./controls/readout";
import { share } from "./controls/room";
import { ruler } from "./controls/ruler";
import { codeBox, linkBox } from "./controls/share";
import { slides } from "./controls/slides";
import { toolbar } from "./controls/toolbar";
import { tooltip } from "./controls/tooltip";
import { clamp, element, setAttributes, setHidden } from "./dom";
import { focusIn, keepFocus } from "./focus";
import { fullScreen } from "./fullscreen";
import { addStyles, fixHeightsDuringDrag, STYLE_CLASS } from "./host";
import { containKeys, turnSlidesByKey } from "./keys";
import { motion } from "./motion";
import type { Link } from "./scene";
import { type Theme, themeAround, themeProbe } from "./theme";

/** In pixels, like the next two. On a 1366×768 laptop, JupyterLab leaves 620 for an output. */
const TALLEST = 616;
/** Around the page, as in base.css. */
const PADDING = 6;
/** Kept free for messages, so that a line of them resizes nothing. */
const MESSAGES = 24;

export function screen(
  parent: HTMLElement,
  link: Link,
  specs: Context["specs"],
  signal: AbortSignal,
): HTMLElement {
  const page = element("div", { class: "mw-page" });
  const root = element("div", {
    // The last classes keep MathJax from reading a label such as "$5 to $10" as a formula.
    class: `mec-widget ${STYLE_CLASS} tex2jax_ignore mathjax_ignore`,
    role: "group",
    "aria-label": "Minimum-entropy coupling",
    tabindex: -1,
    dir: "ltr", // its words are English, and its charts cannot be mirrored
  });
  const tip = tooltip(page);
  const context: Context = {
    specs,
    signal,
    showTip: tip.show,
    async send(edit) {
      const sentAt = performance.now();
      const reply = await link.send(edit);
      if (edit.type !== "release") notices.answer(edit, reply, sentAt);
      return reply;
    },
  };
  const code = codeBox(context);
  const address = linkBox(link, (text) => notices.complain(text));
  const notices = messages(context, address.button);
  const tables = importer(context, root, notices.complain);
  const full = fullScreen(context, root, refresh);
  const lecture = slides(context, root);
  const corner = actions(context, {
    code: code.button,
    paste: tables.button,
    full: full.button,
    slides: lecture.tools,
  });
  // The lecture comes before the corner, which shows More only if something is behind it.
  const above = [lecture, readout(context), toolbar(context), corner, ruler()];
  const table = board(context);
  const views = panel(context);
  const top = element("div", { class: "mw-top" }, ...above.map((each) => each.element));
  const stage = element(
    "div",
    { class: "mw-stage" },
    table.element,
    notices.element,
    ...views.elements,
  );
  stage.append(code.element, address.element, tables.element);
  page.append(top, stage, tip.element);
  root.append(page);

  let theme: Theme = { dark: false };
  let isPrinting = false;
  let size = { width: 0, height: TALLEST, fill: false };
  /** The height for the board and the view. Measuring it is slow, so it is kept until it changes. */
  let room: number | undefined;
  const startMotion = motion(root);
  /** The position of the slide that was drawn last. */
  let position = link.scene.slide?.position;

  function draw(): void {
    if (!size.width || signal.aborted) return; // hidden, or not yet on the page: `refresh` will come
    const { scene, status } = link;
    const live = status === "live" || status === "busy";
    const browsable = live || status === "saved";
    const shown = { ...scene, live, browsable, width: size.width, dark: theme.dark };
    // In a still copy no tab could ever work. A page with a notice is waiting for its Python.
    if (status === "static" && !link.notice) shown.views = [];
    const focused = focusIn(root);
    if (position !== scene.slide?.position) {
      position = scene.slide?.position;
      room = undefined; // the head may have other controls
      tip.show(undefined);
      startMotion();
    }
    setAttributes(root, { "data-status": status });
    notices.update(link);
    setHidden(address.button, !(live && link.address));
    for (const control of [...above, tables]) control.update(shown);
    room ??= size.height - top.offsetHeight - Math.max(MESSAGES, notices.element.offsetHeight);
    const rooms = share(shown, room, size.fill);
    setAttributes(stage, { "data-layout": rooms.side.layout });
    const drawn = Promise.all([
      table.update({ ...shown, room: rooms.table }),
      views.update({ ...shown, room: rooms.side }),
    ]);
    keepFocus(root, focused);
    drawn.then(() => setAttributes(root, { "data-revision": scene.revision }));
  }

  function refresh(): void {
    if (!root.clientWidth) return;
    addStyles(root);
    theme = isPrinting ? { dark: false } : themeAround(parent);
    const style = theme.paper && `--mw-paper:${theme.paper}`;
    setAttributes(root, { "data-theme": theme.dark ? "dark" : "light", style });
    const scale = full.scale();
    if (scale) {
      const [width, height] = [root.clientWidth / scale, root.clientHeight / scale];
      // At the bottom, the space that is kept for messages serves as the margin.
      const margin = Math.round(clamp(width / 45, PADDING, 24));
      const padding = `${margin}px ${margin}px 0`;
      setAttributes(page, {
        style: `width:${width}px;height:${height}px;padding:${padding};scale:${scale}`,
      });
      size = {
        width: Math.floor(width) - 2 * margin,
        height: Math.floor(height) - margin,
        fill: true,
      };
    } else {
      setAttributes(page, { style: `--mw-width:${root.clientWidth}px` });
      size = { width: root.clientWidth - 2 * PADDING, height: TALLEST - 2 * PADDING, fill: false };
    }
    room = undefined;
    draw();
  }

  // Drawing changes the height, which must not happen inside the observer.
  const resizing = new ResizeObserver(() =>
    requestAnimationFrame(() => {
      if (!isDragging()) refresh();
    }),
  );
  const isDragging = fixHeightsDuringDrag(root, refresh);
  const probe = themeProbe(refresh, signal);

  function onPrint({ type }: Event): void {
    isPrinting = type === "beforeprint";
    refresh();
  }
  for (const type of ["beforeprint", "afterprint"]) addEventListener(type, onPrint, { signal });

  // The line that says why nothing can be edited is far from the bars, so a press repeats it.
  root.addEventListener("pointerdown", (event) => {
    const isOnABar = (event.target as Element).matches(".mw-slider[aria-disabled=true]");
    if (isOnABar && link.status !== "live") tip.show(notices.status.textContent, event);
  });

  parent.append(root, probe);
  link.onChange = draw;
  for (const part of [root, top, notices.element]) resizing.observe(part);
  containKeys(root, signal, (type) => {
    if (link.scene.controls.includes("history")) context.send({ type });
  });
  turnSlidesByKey(root, lecture.turn);
  signal.addEventListener("abort", () => {
    resizing.disconnect();
    root.remove();
    probe.remove();
  });
  return root;
}
