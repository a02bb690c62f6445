// Tables that are pasted, dropped or opened. The kernel does all of the reading.

import type { Context, Shown } from "../control";
import { button, element } from "../dom";
import { focusIn } from "../focus";
import { discardTyping } from "./field";
import { preview } from "./preview";

// Jupyter's server closes the connection on a message of more than 10 MB.
const MOST_BYTES = 5_000_000;

function base64Of(file: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*,/, ""));
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });
}

export function importer(context: Context, root: HTMLElement, showError: (text: string) => void) {
  const picker = element("input", { type: "file", accept: ".csv,.tsv,.txt,.xlsx", hidden: "" });
  const open = button("Open table", () => picker.click(), {
    title: "Open a CSV or xlsx file. You can also paste a table, or drop a file, on the widget.",
  });
  const dialog = preview(submit);
  let accepting = false;
  /** The table that the preview is about, in base64. The kernel keeps nothing of it. */
  let pending = "";

  async function submit(details: object): Promise<void> {
    const reply = await context.send({ type: "table", file: pending, ...details });
    if (reply.preview) dialog.ask(reply.error ?? "", reply.preview);
    else if (reply.error && "options" in details) dialog.showProblem(reply.error);
    else dialog.close();
  }

  async function load(file: Blob): Promise<void> {
    discardTyping(focusIn(root));
    if (file.size > MOST_BYTES) {
      return showError("That is more than 5 MB. Read it in Python, with read_marginals.");
    }
    try {
      pending = await base64Of(file);
      await submit({});
    } catch {
      showError("That file could not be opened.");
    }
  }

  /** Takes the event from the notebook, which would paste cells or upload the file. */
  function intercept(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
  }

  function loadFrom(transfer: DataTransfer): void {
    // Spreadsheets put a picture of the cells on the clipboard too, so text comes first.
    const text = transfer.getData("text/plain");
    const [file, another] = transfer.files;
    if (text && (!file || file.type.startsWith("image/"))) load(new Blob([text]));
    else if (another) showError("Drop one file at a time, with a column for each marginal.");
    else if (file) load(file);
  }

  // Safari sends a paste to the selection, wherever that is, and not to the focus.
  function onPaste(event: ClipboardEvent): void {
    if (!accepting || !event.clipboardData || !root.matches(":focus-within")) return;
    const text = event.clipboardData.getData("text/plain").trim();
    if (root.querySelector("input[type=text]:focus") && !text.includes("\n")) return;
    intercept(event);
    loadFrom(event.clipboardData);
  }

  document.addEventListener("paste", onPaste, { capture: true, signal: context.signal });
  root.addEventListener("dragover", (event) => {
    if (!accepting || !event.dataTransfer?.types.includes("Files")) return;
    intercept(event);
    root.classList.add("mw-dropping");
  });
  root.addEventListener("dragleave", () => root.classList.remove("mw-dropping"));
  root.addEventListener("drop", (event) => {
    root.classList.remove("mw-dropping");
    if (!accepting || !event.dataTransfer?.files.length) return;
    intercept(event);
    loadFrom(event.dataTransfer);
  });
  picker.addEventListener("change", async () => {
    if (picker.files?.[0]) await load(picker.files[0]);
    picker.value = ""; // so that choosing the same file again is a change
  });

  return {
    element: element("div", { class: "mw-loose" }, picker, dialog.element),
    button: open,
    update({ live, controls }: Shown): void {
      accepting = live && controls.includes("paste");
    },
  };
}
