// "Copy code": puts Python on the clipboard, and shows it, since a browser may refuse to copy.

import type { Context, Frame } from "../control";
import { button, element, keepFocus, setText } from "../dom";

export function codeBox(context: Context) {
  const text = element("textarea", { readonly: "", rows: 7, "aria-label": "Python code" });
  const status = element("span", { role: "status" });
  const close = button("Close", hide);
  const foot = element("div", { class: "mec-row" }, close, status);
  const box = element("div", { class: "mec-code", hidden: "" }, text, foot);
  const copy = button("Copy code", async () => {
    const { code } = await context.send({ type: "code" });
    if (code === undefined) return;
    text.value = code;
    box.hidden = false;
    try {
      await navigator.clipboard.writeText(code);
      setText(status, "Copied. Paste it into a cell to rebuild the widget as it was just then.");
    } catch {
      setText(status, "The browser did not allow copying. The code is selected: copy it yourself.");
      text.focus();
      text.select();
    }
  });

  function hide(): void {
    box.hidden = true;
    keepFocus(box, copy);
  }

  return {
    element: box,
    button: copy,
    update({ live, controls }: Frame): void {
      copy.hidden = !controls.includes("code");
      copy.disabled = !live;
    },
  };
}
