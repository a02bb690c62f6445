// A box for Python on a lesson's page. The browser keeps its text, and the text that last ran.

import { setHidden } from "../dom";
import { store, stored } from "./storage";

interface Kept {
  code: string;
  /** Absent unless a run of it has ended, so that an endless loop is not begun again unasked. */
  ran?: string;
}

export type Box = ReturnType<typeof codeBox>;

const INDENT = "    ";

export function codeBox(form: HTMLFormElement, key: string) {
  const area = form.querySelector("textarea") as HTMLTextAreaElement;
  const [run, reset] = [...form.querySelectorAll("button")] as [
    HTMLButtonElement,
    HTMLButtonElement,
  ];
  const original = area.value;
  const found = stored<Kept>(key);
  let kept: Kept = typeof found?.code === "string" ? found : { code: original };
  let tabLeaves = false;

  function keep(now: Kept): void {
    kept = now;
    store(key, kept);
    fit();
  }

  function fit(): void {
    area.rows = Math.max(2, area.value.split("\n").length + 1);
    setHidden(reset, area.value === original || !original);
  }

  /** Unlike setting the value, this can be undone with Ctrl+Z. */
  function insert(text: string): void {
    area.focus();
    document.execCommand("insertText", false, text);
  }

  area.value = kept.code;
  if (area.value !== original) form.closest("details")?.setAttribute("open", "");
  fit();
  area.addEventListener("input", () => keep({ ...kept, code: area.value }));
  area.addEventListener("keydown", (event) => {
    const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
    if (event.key === "Enter" && (event.shiftKey || event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      form.requestSubmit();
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
    code: () => kept.code,
    ran: () => kept.ran,
    /** `code` has run to its end; or with none, no code of this box may be run unasked. */
    hasRun: (code?: string) => keep({ code: kept.code, ran: code }),
    /** For code that no page can run. It stays, to be read. */
    close(): void {
      area.readOnly = true;
      setHidden(run, true);
    },
  };
}
