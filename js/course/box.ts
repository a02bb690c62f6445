// A box for Python on a lesson's page. The browser keeps its text, and the text that last ran.

import { setHidden } from "../dom";
import { stored } from "../page/storage";
import { type Cell, partOf } from "./cells";
import { keep, keyOf, showVerdict } from "./work";

interface Kept {
  code: string;
  /** Absent unless a run of it has ended, so that an endless loop is not begun again unasked. */
  ran?: string;
}

export interface Box {
  form: HTMLFormElement;
  code(): string;
  ran(): string | undefined;
  /** `code` has run to its end; or with none, no code of this box may be run unasked. */
  hasRun(code?: string): void;
  /** The verdict on `code`, by default the code that last ran. It shows only under that code. */
  judged(words: string, code?: string): void;
  /** For code that no page can run. It stays, to be read. */
  close(): void;
}

const INDENT = "    ";

export function codeBox(cell: Cell, form: HTMLFormElement): Box {
  const area = form.querySelector("textarea") as HTMLTextAreaElement;
  const reset = form.querySelector("[type=button]") as HTMLElement;
  const [original, key] = [area.value, keyOf(`${cell.key} code`)];
  const found = stored<Kept>(key);
  let ran = found?.ran;
  let verdict = { code: "", words: "" };
  let tabLeaves = false;

  function update(): void {
    area.rows = Math.max(2, area.value.split("\n").length + 1);
    setHidden(reset, area.value === original || !original);
    showVerdict(partOf(cell, "output"), area.value === verdict.code ? verdict.words : "");
  }

  function keepCode(): void {
    keep(key, { code: area.value, ran } satisfies Kept);
    update();
  }

  /** Unlike setting the value, this can be undone with Ctrl+Z. */
  function insert(text: string): void {
    area.focus();
    document.execCommand("insertText", false, text);
  }

  area.value = String(found?.code ?? original);
  if (area.value !== original) form.closest("details")?.setAttribute("open", "");
  update();
  area.addEventListener("input", keepCode);
  area.addEventListener("keydown", (event) => {
    const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
    if (event.key === "Enter" && (event.shiftKey || event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      form.querySelector("button")?.click();
    } else if (event.key === "Enter" && !event.isComposing) {
      event.preventDefault();
      insert(`\n${/^ */.exec(line)?.[0]}${line.trimEnd().endsWith(":") ? INDENT : ""}`);
    } else if (event.key === "Tab" && !event.shiftKey && !tabLeaves && /^ +$/.test(line)) {
      event.preventDefault(); // only within an indent, so that Tab leaves the box elsewhere
      insert(INDENT);
    }
    tabLeaves = event.key === "Escape";
  });
  reset.addEventListener("click", () => {
    area.select();
    insert(original);
  });

  return {
    form,
    code: () => area.value,
    ran: () => ran,
    hasRun(code) {
      ran = code;
      keepCode();
    },
    judged(words, code = ran ?? original) {
      verdict = { code, words };
      update();
    },
    close: () => area.toggleAttribute("readonly", true),
  };
}
