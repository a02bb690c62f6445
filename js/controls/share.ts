// "Copy code" and "Copy link": each shows its text too, since a browser may refuse to copy.

import type { Context } from "../control";
import { button, element, setText } from "../dom";
import type { Link } from "../scene";
import { sheet } from "./sheet";

interface Words {
  /** Of the thing that is copied, such as "code". */
  name: string;
  field: string;
  copied: string;
}

/** Safari allows a write only inside the click, and so before Python has answered. */
async function copy(text: Promise<string>): Promise<void> {
  try {
    const blob = text.then((given) => new Blob([given], { type: "text/plain" }));
    blob.catch(() => {}); // reported below
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
  } catch {
    await navigator.clipboard.writeText(await text);
  }
}

/** If `fetchText` fails, it must itself have told the user why. */
function copier({ name, field, copied }: Words, fetchText: () => Promise<string>) {
  const area = element("textarea", { readonly: "", rows: 8, "aria-label": field });
  const status = element("span", { role: "status" });
  const close = button("Close", () => box.close());
  const title = name.charAt(0).toUpperCase() + name.slice(1);
  const box = sheet(title, area, element("div", { class: "mw-row" }, close, status));

  async function show(): Promise<string> {
    area.value = await fetchText();
    box.open();
    return area.value;
  }

  async function onClick(): Promise<void> {
    setText(status, "");
    const text = show();
    try {
      await Promise.all([copy(text), text]);
      setText(status, `Copied. ${copied}`);
    } catch {
      if (!(await text.catch(() => ""))) return;
      setText(
        status,
        `The browser did not allow copying. The ${name} is selected: copy it yourself.`,
      );
      area.focus();
      area.select();
    }
  }

  return { element: box.element, button: button(`Copy ${name}`, onClick) };
}

export function codeBox(context: Context) {
  const copied = "Paste it into a cell to rebuild the widget as it was just then.";
  return copier({ name: "code", field: "Python code", copied }, async () => {
    const { code, error } = await context.send({ type: "code" });
    if (code === undefined) throw new Error(error);
    return code;
  });
}

export function linkBox(link: Link, complain: (text: string) => void) {
  const copied = location.protocol.startsWith("http")
    ? "It opens this page as it was just then."
    : "It opens this table on your computer. For others, put the file on a web server first.";
  return copier({ name: "link", field: "Link to this state", copied }, async () => {
    try {
      return (await link.address?.()) ?? "";
    } catch (error) {
      complain((error as Error).message);
      throw error;
    }
  });
}
