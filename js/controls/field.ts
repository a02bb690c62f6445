// A text field that sends its text when it is committed, and shows the kernel's otherwise.

import { type Context, echo } from "../control";
import { element, setAttributes } from "../dom";
import { isUndo } from "../keys";
import type { Edit } from "../scene";

interface Shown {
  name: string;
  text: string;
  /** Gives what is shown in place of the text while the field is not being edited. */
  shorten?: (text: string) => string;
  enabled: boolean;
}

const DISCARD = "mw-discard";

/** Drops what has been typed into a field but not sent, which would overwrite a newer value. */
export function discardTyping(input: Element | null): void {
  input?.dispatchEvent(new Event(DISCARD));
}

export function field(context: Context, className: string, edit: (text: string) => Edit) {
  const input = element("input", {
    type: "text",
    class: className,
    autocomplete: "off",
    spellcheck: false,
  });
  let typing = false;
  let focused = false;
  /** The text as the kernel last gave it. */
  let known = "";
  let shorten: Shown["shorten"];
  const text = echo<string>(context, (value) => {
    known = value;
    display();
  });

  function display(): void {
    const value = shorten && !focused ? shorten(known) : known;
    if (typing || input.value === value) return;
    input.value = value;
    if (focused) input.select(); // or what is typed next would be added to it
  }

  function finish(commit: boolean): void {
    if (!typing) return;
    typing = false;
    if (commit) text.send(edit(input.value));
    else input.value = known;
  }

  input.addEventListener("focus", () => {
    focused = true;
    if (shorten) display();
    input.select();
  });
  input.addEventListener("input", () => {
    typing = true;
  });
  input.addEventListener(DISCARD, () => finish(false));
  input.addEventListener("change", () => finish(true));
  input.addEventListener("blur", () => {
    focused = false;
    if (typing) finish(true);
    else if (shorten) display();
  });
  input.addEventListener("keydown", (event) => {
    if (typing && isUndo(event)) {
      event.preventDefault();
      finish(false);
    }
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    if (typing && event.key === "Escape") event.preventDefault(); // or it would leave the widget
    finish(event.key === "Enter");
  });

  return {
    element: input,
    show: text.receive,
    update({ name, text: value, enabled, ...given }: Shown): void {
      shorten = given.shorten;
      setAttributes(input, { "aria-label": name });
      input.disabled = !enabled;
      text.receive(value);
    },
  };
}
