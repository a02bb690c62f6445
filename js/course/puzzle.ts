// A table filled by clicks, on the site without Python. Cells are numbered row by row.

import { stored } from "../page/storage";
import { keep, keyOf, showVerdict } from "./work";

/** `verdicts` maps the cells of each finished table to a position in `words`. */
interface Rules {
  totals: [rows: number[], columns: number[]];
  verdicts: Record<string, number>;
  words: string[];
}

const NOTHING = 1e-9; // a smaller mass is a rounding error, as in site/rules.py

export function puzzle(form: HTMLFormElement, { totals, verdicts, words }: Rules): void {
  const [key, width] = [keyOf(form.name), totals[1].length];
  const buttons = [...form.querySelectorAll<HTMLButtonElement>("td button")];
  const earlier = stored<number[]>(key);
  const clicks: number[] = [];

  /** What a click would give the cell: the smaller of what its row and its column have left. */
  function offer(cell: number, masses: number[]): number {
    return Math.min(left(0, Math.floor(cell / width), masses), left(1, cell % width, masses));
  }

  function left(axis: 0 | 1, line: number, masses: number[]): number {
    const own = masses.filter(
      (_, cell) => (axis ? cell % width : Math.floor(cell / width)) === line,
    );
    return own.reduce((rest, mass) => rest - mass, totals[axis][line] ?? 0);
  }

  function filled(): number[] {
    const masses = buttons.map(() => 0);
    for (const cell of clicks) masses[cell] = offer(cell, masses);
    return masses;
  }

  function place(cell: number): void {
    if (Number.isInteger(cell) && offer(cell, filled()) > NOTHING) clicks.push(cell);
  }

  function draw(): void {
    const [masses, longest] = [filled(), Math.max(...totals.flat())];
    for (const [cell, button] of buttons.entries()) {
      button.textContent = masses[cell] ? masses[cell].toFixed(2) : "";
      button.ariaLabel = `${button.title} ${button.textContent}`.trim();
      button.ariaDisabled = String(offer(cell, masses) <= NOTHING);
      button.style.setProperty("--mass", String(masses[cell]));
    }
    for (const axis of [0, 1] as const) {
      const headings = form.querySelectorAll<HTMLElement>(`[scope=${axis ? "col" : "row"}]`);
      for (const [line, heading] of headings.entries()) {
        const rest = Math.max(0, left(axis, line, masses));
        heading.querySelector("small")?.replaceChildren(rest > NOTHING ? rest.toFixed(2) : "full");
        heading.style.setProperty("--total", String((totals[axis][line] ?? 0) / longest));
        heading.style.setProperty("--left", String(rest / longest));
      }
    }
    const used = clicks.toSorted((a, b) => a - b).join(" ");
    showVerdict(form.querySelector("output"), words[verdicts[used] ?? -1] ?? "");
  }

  for (const button of form.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      if (button.name) clicks.splice(button.name === "back" ? -1 : 0);
      else place(buttons.indexOf(button));
      draw();
      keep(key, clicks);
    });
  }
  if (Array.isArray(earlier)) earlier.forEach(place);
  draw();
}
