// The head of a lecture: the caption, Previous, Next and the position.

import { type Context, counter, type Shown } from "../control";
import { button, element, iconButton, setHidden, setName, setText } from "../dom";
import { focusIn, setDisabled } from "../focus";
import { caption } from "./caption";
import { discardTyping } from "./field";

export function slides(context: Context, root: HTMLElement) {
  let shown: Shown;
  const asked = counter(context, "slide");

  const words = caption(context);
  const previous = iconButton("previous", () => turn(-1));
  const next = iconButton("next", () => turn(1));
  setName(previous, "Previous slide", "Previous slide (Page Up)");
  setName(next, "Next slide", "Next slide (Page Down)");
  const place = element("span", { class: "mw-place" });
  const turning = element("div", { class: "mw-turning" }, previous, place, next);
  const attributes = { class: "mw-slides", role: "group", "aria-label": "Slides", hidden: "" };
  const whole = element("div", attributes, words.element, turning);

  function turn(by: number): void {
    if (!shown.slide || !shown.browsable) return;
    words.finish();
    const position = (asked.wanted ?? shown.slide.position) + by;
    if (position < 0 || position >= shown.slide.count) return;
    discardTyping(focusIn(root)); // or a half-typed number would go to the new slide
    asked.goTo(position);
  }

  const add = button("Add slide", async () => {
    const { error } = await context.send({ type: "add slide" });
    if (!error) words.edit();
  });
  const edit = button("Edit caption", words.edit);
  const update = button("Update slide", () => context.send({ type: "update slide" }), {
    title: "Saves the present screen in this slide.",
  });
  const remove = button("Remove slide", () => context.send({ type: "remove slide" }));
  const restart = button("Start again", () => context.send({ type: "restart" }), {
    title: "Goes to the first slide, and forgets the edits on every slide.",
  });
  const title = element("div", { class: "mw-title" }, "Slides");
  const tools = element("div", {}, title, add, update, edit, remove, restart);

  return {
    element: whole,
    /** The buttons that go behind "More". */
    tools,
    turn,
    update(now: Shown): void {
      shown = now;
      const { slide, live, browsable, controls } = now;
      const isAuthor = controls.includes("code");
      root.toggleAttribute("data-slides", Boolean(slide));
      setHidden(whole, !slide);
      setHidden(add, !isAuthor);
      for (const each of [update, edit, remove]) setHidden(each, !(isAuthor && slide));
      setHidden(restart, !slide);
      setHidden(tools, !(isAuthor || slide));
      for (const each of [add, update, edit, remove]) setDisabled(each, !live);
      setDisabled(restart, !browsable);
      if (!slide) return;
      setText(place, `${slide.position + 1} / ${slide.count}`);
      setDisabled(previous, !browsable || slide.position === 0);
      setDisabled(next, !browsable || slide.position === slide.count - 1);
      words.update(slide, now.width, isAuthor && live);
    },
  };
}
