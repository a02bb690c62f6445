// The widgets of a lesson on the live site.

import { element } from "../dom";
import { unzipped } from "../packing";
import { type LiveWidget, liveWidget } from "../page/live";
import type { Python } from "../page/python";
import { stored } from "../page/storage";
import type { Link } from "../scene";
import { type Cell, partOf } from "./cells";
import { id, keyOf } from "./work";

export type Show = (parent: HTMLElement, link: Link) => void;
export type Widgets = Awaited<ReturnType<typeof lessonWidgets>>;

export const placesOf = ({ name }: Cell) => [
  ...document.querySelectorAll<HTMLElement>(`.widget[data-cell="${name}"]`),
];

/** A board's work is kept by its exercise, so that it is found after the lesson has been edited. */
function keyFor(cell: Cell, at: number, fingerprint: string): string {
  const own = `${at ? `${at} ` : ""}${fingerprint}`;
  return keyOf(`${cell.exercise || cell.key} ${own}`, `${cell.key} ${own}`);
}

/** Shows each widget as it was saved. Its name is its cell's, and its position in that cell. */
export async function lessonWidgets(cells: Cell[], show: Show) {
  const widgets = new Map<string, LiveWidget>();
  const saved = new Map<Cell, { opening: string; fingerprint: string }[]>();
  for (const cell of cells) {
    saved.set(cell, []);
    for (const [at, place] of placesOf(cell).entries()) {
      const [fragment, name] = [place.firstElementChild as HTMLElement, `${cell.name} ${at}`];
      const { mecScenes = "", mecOpening = "", mecFingerprint = "" } = fragment.dataset;
      const scenes = await unzipped(mecScenes).json();
      const widget = liveWidget(scenes, name, keyFor(cell, at, mecFingerprint));
      if (id && cell.needsTheId) widget.wait();
      widgets.set(name, widget);
      const opening = await unzipped(mecOpening).json();
      saved.get(cell)?.push({ opening, fingerprint: mecFingerprint });
      fragment.replaceChildren();
      show(fragment, widget.link);
    }
  }

  /** Connects the widgets that Python has made for a cell, and hides any others of that cell. */
  async function connect(python: Python, cell: Cell, fingerprints: string[]): Promise<void> {
    for (const [at, fingerprint] of fingerprints.entries()) {
      const [name, key] = [`${cell.name} ${at}`, keyFor(cell, at, fingerprint)];
      const widget = widgets.get(name) ?? liveWidget(undefined, name, key);
      widget.keepUnder(key);
      // The site without Python keeps the clicks on a board, as the numbers of its cells.
      const clicks = cell.exercise && stored<unknown>(keyOf(cell.exercise));
      await widget.connect(python, { clicks: Array.isArray(clicks) ? clicks : undefined });
      if (widgets.has(name)) continue;
      widgets.set(name, widget);
      const place = element("div", { class: "widget wide", "data-cell": cell.name });
      (placesOf(cell).at(-1) ?? partOf(cell, ".output"))?.after(place);
      show(place, widget.link);
    }
    for (const [at, place] of placesOf(cell).entries()) {
      place.hidden = at >= fingerprints.length;
      place.classList.remove("stale");
    }
  }

  async function connectAsSaved(python: Python, cell: Cell): Promise<void> {
    const fingerprints = (saved.get(cell) ?? []).map(({ opening, fingerprint }, at) => {
      python.tell("add", { name: `${cell.name} ${at}`, opening });
      return fingerprint;
    });
    await connect(python, cell, fingerprints);
  }

  return { all: widgets, connect, connectAsSaved };
}
