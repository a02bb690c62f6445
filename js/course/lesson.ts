// Runs a lesson's cells in `mec_widget/course/site/worker.py`.
//
// The page already shows what each cell gave when the site was built. That is replaced only when
// the reader's code or ID may have changed it.

import { setText } from "../dom";
import { loaded, type Python, startPython } from "../page/python";
import { type Cell, type Piece, say, sourceOf } from "./cells";
import { keepBoard, type SavedWork } from "./download";
import type { Rules } from "./numbers";
import { stopper } from "./stopper";
import { lessonWidgets, placesOf, type Show, type Widgets } from "./widgets";
import { id, onSubmit } from "./work";

interface Result {
  pieces: Piece[];
  /** The fingerprint of each widget that the cell shows. */
  widgets: string[];
  /** It failed for want of something that no page has. */
  cannotRun: boolean;
  verdict: string;
  /** The text of a number that the code gave as its answer, and the rules that judge it. */
  answer: string | null;
  rules: Rules | null;
  /** The variables and the exercises that it gave a new value. */
  changed: string[];
}

const STOPPED = "It was stopped. Your code is as you left it: change it, and run it again.";
const NO_WIDGETS = "a script of the page did not load, perhaps because of the site's policy";
const NO_PYTHON = "This needs Python, which could not run here. Use the notebook with your work.";

export function runLesson(cells: Cell[]): void {
  const status = document.querySelector(".python-status") as HTMLElement;
  const bar = stopper(stop);
  /** The boxes that the reader has asked to run, and those that keep the message of a stop. */
  const [waiting, stopped] = [new Set<Cell>(), new Set<Cell>()];
  const changedBy = new Map<string, Cell>();
  let python: Python, widgets: Widgets | undefined;
  let isBusy = true;
  /** The cell that Python is in, and the box that led to it, with the code that ran there before. */
  let running: Cell | undefined, asked: [Cell, string | undefined] | undefined;

  const isChanged = (cell: Cell) => sourceOf(cell) !== cell.source;
  const isStale = (cell: Cell) => id && cell.needsTheId;

  function setState(state: "starting" | "ready" | "failed", words: string): void {
    document.body.dataset.python = state;
    setText(status, words);
  }

  /** Runs one cell. With `shows`, its result replaces what the page has. */
  async function runCell(cell: Cell, shows: boolean, code?: string): Promise<Result> {
    running = cell;
    const given = { cell, source: sourceOf(cell, code), shows: shows || cell.role === "widget" };
    const result = await python.ask<Result>("run", given);
    if (shows && !stopped.has(cell) && (code || !waiting.has(cell))) say(cell, ...result.pieces);
    if (shows && (code ?? cell.box?.ran()) !== undefined) cell.box?.judged(result.verdict, code);
    if (result.rules) cell.number?.judgeBy(result.rules);
    if (shows || result.widgets.length) await widgets?.connect(python, cell, result.widgets);
    else if (cell.role === "widget") await widgets?.connectAsSaved(python, cell);
    if (!shows && result.cannotRun) cell.box?.close();
    for (const name of result.changed) changedBy.set(name, cell);
    missing.delete(cell);
    running = undefined;
    return result;
  }

  /** Runs cells in order. Unless `all`, it leaves out those that read none of the `changed` names. */
  async function runFrom(first: number, changed: Set<string>, all: boolean): Promise<void> {
    for (const cell of cells.slice(first)) {
      const isAffected = cell.reads.some((name) => changed.has(name));
      const shows = isAffected || isChanged(cell) || Boolean(isStale(cell));
      // The names that the reader's own code reads are not known, so it runs after any change.
      if (!(all || isAffected || (changed.size && isChanged(cell) && cell.box))) continue;
      const result = await runCell(cell, shows);
      if (shows) for (const name of result.changed) changed.add(name);
    }
  }

  async function runWaiting(): Promise<void> {
    isBusy = true;
    for (const cell of waiting) {
      await python.ask("ping", {}); // until it answers, a stop is not about this box
      const code = cell.box?.code();
      asked = [cell, cell.box?.ran()];
      waiting.delete(cell);
      stopped.delete(cell);
      const result = await runCell(cell, true, code);
      cell.box?.hasRun(code);
      if (result.answer) cell.number?.answer(result.answer);
      await runFrom(cells.indexOf(cell) + 1, new Set(result.changed), false);
      asked = undefined;
    }
    isBusy = false;
  }

  async function start(): Promise<void> {
    isBusy = true;
    setState("starting", "Python is starting…");
    python = startPython("mec_widget.course.site.worker", fail);
    python.listen("saved", (text) => keepBoard(...(JSON.parse(text) as [string, SavedWork])));
    await python.ask("ping", {});
    bar.watch(python);
    const asSaved = cells.filter((cell) => cell.role === "plain" && !isStale(cell));
    await Promise.all(asSaved.map((cell) => widgets?.connectAsSaved(python, cell)));
    await runFrom(0, new Set(), true);
    setState("ready", "");
    await runWaiting();
  }

  /** A worker can only be ended. A new one runs the lesson again, without the code that looped. */
  function stop(): void {
    python.stop();
    bar.forget();
    // While the page starts, a cell of the lesson's may have called a function of the reader's.
    const callers =
      running && isChanged(running) ? [running] : running?.reads.map((name) => changedBy.get(name));
    for (const cell of asked ? [asked[0]] : (callers ?? [])) {
      if (!cell?.box || !(asked || isChanged(cell))) continue;
      cell.box.hasRun(asked?.[1] === cell.box.code() ? undefined : asked?.[1]);
      cell.box.judged("");
      stopped.add(cell);
      say(cell, { kind: "error", content: STOPPED });
    }
    for (const widget of widgets?.all.values() ?? []) widget.wait();
    [running, asked] = [undefined, undefined];
    start();
  }

  function fail(reason: string): void {
    bar.forget();
    const advice = "You can still type answers, and download the notebook with your work.";
    setState("failed", `Python could not run here: ${reason.replace(/\.$/, "")}. ${advice}`);
    for (const widget of widgets?.all.values() ?? []) widget.fail(reason);
    for (const cell of cells) {
      const places = placesOf(cell).filter((place) => place.matches(".stale"));
      for (const place of places) place.hidden = true;
      cell.number?.judgeBy("It cannot be checked here, but it goes into the notebook.");
      const isMissing = cell === running || waiting.has(cell) || missing.has(cell);
      if (isMissing) say(cell, { kind: "note", content: NO_PYTHON });
    }
  }

  // These show the numbers of an example, until Python has run them for the reader's ID.
  const missing = new Set(cells.filter((cell) => isStale(cell) && hasOutput(cell)));
  for (const cell of cells) {
    if (isStale(cell)) say(cell);
    for (const place of placesOf(cell)) place.classList.toggle("stale", Boolean(isStale(cell)));
    if (!cell.box) continue;
    onSubmit(cell.box.form, () => {
      const hasFailed = document.body.dataset.python === "failed";
      cell.box?.judged("");
      const content = hasFailed ? NO_PYTHON : status.textContent || "Running…";
      say(cell, { kind: "note", content });
      waiting.add(cell);
      if (!isBusy && !hasFailed) runWaiting();
    });
  }
  setState("starting", "Python is starting…");
  addEventListener("DOMContentLoaded", async () => {
    const { mecApp } = globalThis as { mecApp?: Promise<Show> };
    const show = await mecApp?.catch(() => undefined);
    if (!show) return fail(NO_WIDGETS);
    widgets = await lessonWidgets(cells, show);
    await loaded();
    await start();
  });
}

function hasOutput({ name }: Cell): boolean {
  return Boolean(document.querySelector(`:is(.output, .widget)[data-cell="${name}"] > *`));
}
