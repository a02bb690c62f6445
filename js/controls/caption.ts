// A slide's caption. It is as large as fits its box, and can be typed in place.

import { type Context, echo, onChange } from "../control";
import { element, setAttributes, setHidden, setText } from "../dom";
import { focusIn } from "../focus";
import type { Slide } from "../scene";

/** In pixels. A caption that is too long even at the last size scrolls. */
const FONT_SIZES = [22, 20, 18, 16, 15];
/** In characters, as in `widget/slides.py`. */
const LONGEST = 2000;

export function caption(context: Context) {
  const text = element("div", { class: "mw-words", dir: "auto", "aria-live": "polite" });
  const input = element("textarea", {
    dir: "auto",
    maxlength: LONGEST,
    placeholder: "Type the caption, and press Enter.",
    "aria-label": "Caption",
    hidden: "",
  });
  const whole = element("div", { class: "mw-slide-caption" }, text, input);
  let [position, width, canEdit] = [0, 0, false];
  /** The slide whose caption is being typed. */
  let typedFor: number | undefined;

  const fit = onChange(({ words }: { words: string; width: number }) => {
    setText(text, words);
    const overflows = () => text.scrollHeight > text.clientHeight + 1;
    for (const size of FONT_SIZES) {
      whole.style.fontSize = `${size}px`;
      if (!overflows()) break;
    }
    text.scrollTop = 0;
    text.tabIndex = overflows() ? 0 : -1; // so that it can be scrolled by keyboard
    setAttributes(text, { "data-scrolls": overflows() });
  });
  const shown = echo<string>(context, (words) => fit({ words, width }));

  function edit(): void {
    if (!canEdit) return;
    typedFor = position;
    input.value = text.textContent;
    setHidden(input, false);
    input.focus({ preventScroll: true });
    input.select();
  }

  function finish(commit = true): void {
    const slide = typedFor;
    if (slide === undefined) return;
    typedFor = undefined;
    if (focusIn(whole)) text.focus({ preventScroll: true });
    setHidden(input, true);
    if (!commit) return;
    if (slide === position) fit({ words: input.value, width });
    shown.send({ type: "caption", slide, value: input.value });
  }

  text.addEventListener("dblclick", edit);
  input.addEventListener("blur", () => {
    if (document.hasFocus()) finish(); // and not when the user goes to another window for a text
  });
  input.addEventListener("keydown", (event) => {
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    finish(event.key === "Enter");
  });

  return {
    element: whole,
    edit,
    finish,
    update(slide: Slide, room: number, editable: boolean): void {
      [position, width, canEdit] = [slide.position, room, editable];
      setAttributes(text, {
        "data-hint": editable ? "Double-click to type a caption." : undefined,
      });
      shown.receive(slide.caption);
      if (typedFor !== position) finish();
    },
  };
}
