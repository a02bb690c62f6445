// A text field that sends its text when it is committed, and shows the kernel's otherwise.

import { type Context, echo } from "../control";
import { element, setAttributes } from "../dom";
import type { Edit } from "../scene";

interface Shown {
  name: string;
  text: string;
  enabled: boolean;
}

export function field(context: Context, className: string, edit: (text: string) => Edit) {
  const input = element("input", {
    type: "text",
    class: className,
    autocomplete: "off",
    spellcheck: false,
  });
  let typing = false;
  let known = "";
  const text = echo<string>(context, (value) => {
    known = value;
    if (!typing && input.value !== value) input.value = value;
  });

  function finish(commit: boolean): void {
    if (!typing) return;
    typing = false;
    if (commit) text.send(edit(input.value));
    else input.value = known;
  }

  input.addEventListener("focus", () => input.select());
  input.addEventListener("input", () => {
    typing = true;
  });
  input.addEventListener("change", () => finish(true));
  input.addEventListener("blur", () => finish(true));
  input.addEventListener("keydown", ({ key, isComposing }) => {
    if (!isComposing && (key === "Enter" || key === "Escape")) finish(key === "Enter");
  });

  return {
    element: input,
    show: text.receive,
    update({ name, text: value, enabled }: Shown): void {
      setAttributes(input, { "aria-label": name });
      input.disabled = !enabled;
      text.receive(value);
    },
  };
}
