// Says what went wrong with an edit, what there is to note, and whether the kernel is there.

import { type Context, onChange } from "../control";
import { button, element, setChildren, setText } from "../dom";
import type { Edit, Link, Reply, Scene, Status } from "../scene";
import { verdict } from "./verdict";

const STATUS: Record<Status, string> = {
  live: "",
  busy: "The kernel is busy. The heatmap will catch up.",
  unreachable:
    "Disconnected: the server cannot be reached. If it has stopped, start it and reload.",
  disconnected:
    "Disconnected: this is a still picture of the last state. Run the cell again to use it.",
  static: "A still copy: hover over it for figures and meanings. Editing needs a notebook.",
  saved: "A saved page: editing needs Python.",
};

/** These only look at something, and so leave a refusal until there has been time to read it. */
const LOOKING = ["view", "step", "swept", "code", "sort", "log_scale"];
const READING_MS = 6000;

function whatWorks({ controls, views, toolbar, slide }: Scene): string {
  const parts = [
    controls.includes("method") && !slide && "Method",
    controls.includes("mix") && !toolbar.mix.refusal && "Mix",
    views.length > 0 && !slide && "the views",
  ].filter((part) => part !== false);
  return parts.length ? ` Try ${new Intl.ListFormat("en-GB").format(parts)}.` : "";
}

/** `extra` is a button that goes at the end of the line. */
export function messages(context: Context, extra: HTMLElement) {
  const status = element("span", { role: "status" });
  // The error of a user's method has their line of code on a line of its own.
  const style = "white-space:pre-line";
  const note = element("span", { role: "status", style });
  const offers = element("span", { class: "mw-row" });
  const alert = element("span", { role: "alert", style });
  const choices = element("span", { class: "mw-row" });

  const judgement = verdict();
  let complainedAt = 0;
  let cameLate = false;
  let clearing: number | undefined;

  function complain(text: string, buttons: HTMLElement[] = [], late = false): void {
    clearTimeout(clearing);
    [complainedAt, cameLate] = [text ? performance.now() : 0, late];
    setText(alert, text);
    setChildren(choices, buttons);
  }

  const showOffers = onChange((offered: Scene["offers"]) =>
    setChildren(
      offers,
      offered.map(({ text, edit }) => button(text, () => context.send(edit))),
    ),
  );

  /** No control waits for the reply to work in the background, so its error is shown from here. */
  let lastReply: string | undefined;
  function showBackgroundError({ reply }: Scene): void {
    if (reply?.background && reply.id !== lastReply) complain(reply.error ?? "", [], true);
    lastReply = reply?.id;
  }

  return {
    element: element(
      "div",
      { class: "mw-messages", "data-steady": "" },
      status,
      note,
      offers,
      alert,
      choices,
      extra,
      judgement.element,
    ),
    complain,
    status,
    answer(edit: Edit, reply: Reply, sentAt: number): void {
      // The preview has its own place for what is wrong with a table.
      if (edit.type === "table" && (reply.preview || "options" in edit)) {
        complain("");
        return;
      }
      if (!reply.error && complainedAt && cameLate) {
        // It came unawaited, so it stays until there has been time to read it.
        clearTimeout(clearing);
        clearing = setTimeout(() => complain(""), complainedAt + READING_MS - performance.now());
        return;
      }
      const readFor = sentAt - complainedAt; // negative if the refusal came after this edit
      const isUnread = readFor < (LOOKING.includes(edit.type) ? READING_MS : 0);
      if (!reply.error && complainedAt && isUnread) return;
      const retry = (options: object) => () =>
        context.send({ ...edit, options: { ...(edit.options as object), ...options } });
      const buttons = reply.choices?.map(([text, options]) => button(text, retry(options)));
      complain(reply.error ?? "", buttons, reply.late && edit.type !== "table");
    },
    update({ status: now, scene, notice }: Link): void {
      setText(status, (notice ?? STATUS[now]) + (now === "saved" ? whatWorks(scene) : ""));
      setText(note, scene.note);
      showOffers(["live", "busy", "saved"].includes(now) ? scene.offers : []);
      judgement.update(scene.verdict);
      showBackgroundError(scene);
    },
  };
}
