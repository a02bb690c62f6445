// "Copy code": puts Python on the clipboard, and shows it, since a browser may refuse to copy.

import type { Context } from "../control";
import { button, element, setText } from "../dom";
import { sheet } from "./sheet";

/** Safari allows a write only inside the click, and so before the kernel has answered. */
async function copy(code: Promise<string>): Promise<void> {
  try {
    const blob = code.then((text) => new Blob([text], { type: "text/plain" }));
    blob.catch(() => {}); // reported below
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
  } catch {
    await navigator.clipboard.writeText(await code);
  }
}

export function codeBox(context: Context) {
  const text = element("textarea", { readonly: "", rows: 8, "aria-label": "Python code" });
  const status = element("span", { role: "status" });
  const close = button("Close", () => box.close());
  const box = sheet("Code", text, element("div", { class: "mw-row" }, close, status));

  async function fetchCode(): Promise<string> {
    const { code, error } = await context.send({ type: "code" });
    if (code === undefined) throw new Error(error);
    text.value = code;
    box.open();
    return code;
  }

  async function onClick(): Promise<void> {
    setText(status, "");
    const code = fetchCode();
    try {
      await Promise.all([copy(code), code]);
      setText(status, "Copied. Paste it into a cell to rebuild the widget as it was just then.");
    } catch {
      if (!(await code.catch(() => ""))) return; // the kernel's reason is already shown
      setText(status, "The browser did not allow copying. The code is selected: copy it yourself.");
      text.focus();
      text.select();
    }
  }

  return { element: box.element, button: button("Copy code", onClick) };
}
