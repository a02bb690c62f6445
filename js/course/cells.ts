// A cell of code on the live site, as `site/lesson_page.py` describes it, and its place in the page.

import { element } from "../dom";
import type { Box } from "./box";
import type { NumberForm } from "./numbers";
import { id } from "./work";

export interface Cell {
  /** Its name in the page, its id in the notebook, and where the browser keeps the work on it. */
  name: string;
  id: string;
  key: string;
  /** Its code, and the line that always follows: the call of `check`, or `OWN` of variables.py. */
  source: string;
  ending: string;
  /** A "widget" must be made in the page. The last three are exercises. */
  role: "plain" | "id" | "widget" | "board" | "number" | "answer";
  /** The one that it checks, or whose board it shows; and the variable that takes the answer. */
  exercise: string;
  variable: string;
  /** The code before and after the ID, or the value of `saved=`. */
  around: string[];
  reads: string[];
  needsTheId: boolean;
  box?: Box;
  number?: NumberForm;
}

/** `Piece` in site/outputs.py. */
export interface Piece {
  kind: "text" | "error" | "note" | "result" | "prose" | "image";
  content: string;
}

export const partOf = <Part extends HTMLElement>({ name }: Cell, kind: string) =>
  document.querySelector<Part>(`${kind}[data-cell="${name}"]`);

/** The code to run, by default as the reader last ran it. A bare list or number is the answer. */
export function sourceOf(cell: Cell, code = cell.box?.ran() ?? cell.source): string {
  if (cell.role === "id" && id) return cell.around.join(JSON.stringify(id));
  if (!cell.variable || code.match(/\w+/g)?.includes(cell.variable)) return code;
  return code.replace(/^((?:\s*#.*\n)*)\s*(?=[-[(.\d])/, `$1${cell.variable} = `);
}

/** Replaces the cell's output. The HTML is the lesson's, or comes from the reader's own code. */
export function say(cell: Cell, ...pieces: Piece[]): void {
  const drawn = pieces.map(({ kind, content }) => {
    if (kind === "image") return element("img", { src: content, alt: "The cell's picture" });
    if (kind === "note") return element("p", { class: "quiet" }, content);
    if (kind === "result" || kind === "prose") {
      return Object.assign(element("div", { class: kind }), { innerHTML: content });
    }
    const role = kind === "error" ? "alert" : undefined;
    return element("pre", { class: "printed", role, tabindex: 0 }, content.trimEnd());
  });
  partOf(cell, ".output")?.replaceChildren(...drawn);
}
