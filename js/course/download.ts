// Downloading the lesson as a notebook. It needs no Python, so it never has to wait for it.

import { element } from "../dom";
import { stored, storedKeys } from "../page/storage";
import { type Cell, sourceOf } from "./cells";
import { keep, keyOf, owner, plainId } from "./work";

interface NotebookCell {
  id: string;
  source: string;
}

export const PRICES = `mec-widget prices ${location.pathname}`;

/** From a folder, a browser ignores a link's `download` and shows the text. So we save a copy. */
function onDownload(contents: () => BlobPart): void {
  for (const link of document.querySelectorAll("a[download]")) {
    const download = decodeURIComponent(link.getAttribute("href") ?? "");
    link.addEventListener("click", (event) => {
      event.preventDefault();
      const file = new Blob([contents()], { type: "application/x-ipynb+json" });
      element("a", { href: URL.createObjectURL(file), download }).click();
    });
  }
}

const scriptText = (name: string) => document.getElementById(name)?.textContent ?? "";

export function offerNotebook(): void {
  onDownload(() => Uint8Array.from(atob(scriptText("notebook")), (each) => each.charCodeAt(0)));
}

/** A board's work as the code for `saved=`, which is empty if there is none. */
export interface SavedWork {
  code: string;
  isRight: boolean;
}

/** This tab's own work, since another tab on the same lesson shares the storage. */
const boards = new Map<string, SavedWork>();
const savedFor = (name: string) => boards.get(name) ?? stored<SavedWork>(keyOf(`${name} saved`));

/** As in a notebook, right work is never replaced by wrong work, so it is safe to explore. */
export function keepBoard(exercise: string, work: SavedWork): void {
  const earlier = savedFor(exercise);
  if (earlier?.isRight && !work.isRight) return;
  boards.set(exercise, work);
  if (work.code || earlier) keep(keyOf(`${exercise} saved`), work);
}

/** The code for `saved=`. Python keeps it, but has not yet for a table that version 0.4.0 kept. */
function savedWork(cell: Cell, cells: Cell[]): string | undefined {
  const saved = savedFor(cell.exercise);
  if (saved) return saved.code;
  const board = cells.find((each) => each.exercise === cell.exercise && each !== cell);
  if (!board) return JSON.stringify(stored(PRICES));
  const start = `mec-widget course: ${board.key} `;
  const key = storedKeys().find((each) => each.replace(/\w{16}(?= for |$)/, "") === start + owner);
  const { moves = [] } = JSON.parse(stored<{ state: string }>(key ?? "")?.state ?? "{}");
  return moves.length ? JSON.stringify(owner ? { [plainId]: moves } : moves) : undefined;
}

/** The notebook's cell with the reader's work in it, after any cell of their working. */
function withWork(given: NotebookCell, cell: Cell, cells: Cell[]): NotebookCell[] {
  const { role, box, variable, ending } = cell;
  if (role === "board") {
    const saved = savedWork(cell, cells);
    return [saved ? { ...given, source: cell.around.join(saved) } : given];
  }
  // Later answers were judged after the code that ran, and not after what was typed since.
  const hasFailed = document.body.dataset.python === "failed";
  const isTyped = role === "answer" || hasFailed || (role === "number" && !box?.ran());
  const code = sourceOf(cell, isTyped ? box?.code() : undefined).trimEnd();
  if (role !== "number") {
    return [
      code === cell.source.trimEnd() ? given : { ...given, source: `${code}\n${ending}`.trimEnd() },
    ];
  }
  const number = cell.number?.typed();
  const answer =
    number === undefined ? given : { ...given, source: `${variable} = ${number}\n${ending}` };
  // A cell of its own, so that an error there costs no mark.
  const working = { ...given, id: `${given.id.slice(0, 56)}-working`, metadata: {}, source: code };
  return code ? [working, answer] : [answer];
}

/** nbgrader's hand-out, with the reader's work in it. */
export function offerAssignment(cells: Cell[]): void {
  onDownload(() => {
    const notebook = JSON.parse(scriptText("assignment"));
    notebook.cells = notebook.cells.flatMap((given: NotebookCell) => {
      const cell = cells.find(({ id }) => id === given.id);
      return cell ? withWork(given, cell, cells) : given;
    });
    return `${JSON.stringify(notebook, null, 1)}\n`;
  });
}
