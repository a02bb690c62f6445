// A lesson on the live site. It runs the lesson's cells in `mec_widget/course/page.py`.
//
// The page already shows what each cell gave when the site was built. That is replaced only when
// the reader's code or ID may have changed it.

import { element, setHidden, setText } from "../dom";
import { unzipped } from "../packing";
import type { Link } from "../scene";
import { type Box, codeBox } from "./box";
import { type LiveWidget, liveWidget } from "./live";
import { loaded, type Python, startPython } from "./python";
import { stopper } from "./stopper";
import { stored } from "./storage";

/** `mec_widget/course/live.py` says what each field means. */
interface Cell {
  name: string;
  id: string;
  key: string;
  source: string;
  check: string;
  withId: string[];
  reads: string[];
  assigns: string[];
  role: "plain" | "id" | "widget" | "board" | "number" | "answer";
  exercise: string | null;
}

interface Result {
  html: string;
  /** Of the widget that the cell shows, if any. */
  fingerprint: string | null;
  failed: boolean;
  /** It failed for want of something that no page has. */
  cannotRun: boolean;
  verdict: string | null;
  /** The text of a number that the code gave to the variable `answer`. */
  answer: string | null;
  assigns: string[];
}

/** What site.js puts on each form that takes a number. */
interface NumberForm extends HTMLFormElement {
  judge?: (value: number) => Promise<string>;
  typed(): number | undefined;
  recheck(): void;
}

const STARTING = "Python is starting…";
const STOPPED = "It was stopped. Your code is as you left it: change it, and run it again.";

export async function showLesson(cells: Cell[], show: (parent: HTMLElement, link: Link) => void) {
  /** site.js reads the reader's ID. Each ID has its own work. */
  const { id = "", owner = "" } = document.body.dataset;
  const keyOf = (name: string) => `mec-widget course: ${name}${owner}`;
  const partOf = <Part extends HTMLElement>(cell: Cell, kind: string) =>
    document.querySelector<Part>(`${kind}[data-cell="${cell.name}"]`);
  const status = document.querySelector(".python-status") as HTMLElement;
  const [boxes, widgets] = [new Map<Cell, Box>(), new Map<Cell, LiveWidget>()];
  const openings = new Map<Cell, { opening: string; fingerprint: string }>();
  const bar = stopper(stop);
  let python: Python;
  /** Settles when the cells have run once. Runs then follow one another, in this chain. */
  let work: Promise<void>;
  let running: Cell | undefined;

  /** The cell's code as the reader last ran it. A box for working something out starts empty. */
  function sourceOf(cell: Cell): string {
    if (cell.role === "id" && id) return cell.withId.join(JSON.stringify(id));
    return boxes.get(cell)?.ran() ?? cell.source;
  }

  const isChanged = (cell: Cell) => sourceOf(cell) !== cell.source;

  function say(cell: Cell, html: string | Node): void {
    const output = partOf(cell, ".output");
    if (!output) return;
    if (typeof html === "string") output.innerHTML = html;
    else output.replaceChildren(html);
    output.classList.remove("stale");
  }

  function showVerdict(cell: Cell, words: string): void {
    const verdict = partOf<HTMLOutputElement>(cell, "output");
    if (!verdict) return;
    verdict.value = words;
    verdict.dataset.verdict = words.split(".")[0];
  }

  async function connect(cell: Cell, fingerprint: string): Promise<void> {
    const key = keyOf(`${cell.key} ${fingerprint}`);
    const place = partOf(cell, ".widget") ?? element("div", { class: "widget wide" });
    const known = widgets.get(cell);
    const widget = known ?? liveWidget(undefined, cell.name, key);
    widget.keepUnder(key);
    // The site without Python keeps the clicks on a board, as the numbers of its cells.
    const clicks = cell.exercise ? stored<unknown>(keyOf(cell.exercise)) : undefined;
    await widget.connect(python, { clicks: Array.isArray(clicks) ? clicks : undefined });
    setHidden(place, false);
    place.classList.remove("stale");
    if (known) return;
    widgets.set(cell, widget);
    place.dataset.cell = cell.name;
    partOf(cell, ".output")?.after(place);
    show(place, widget.link);
  }

  async function connectAsSaved(cell: Cell): Promise<void> {
    const saved = openings.get(cell);
    if (!saved) return;
    python.tell("add", { name: cell.name, opening: saved.opening });
    await connect(cell, saved.fingerprint);
  }

  /** Runs one cell. With `shows`, its result replaces what the page has. */
  async function runCell(cell: Cell, source: string, shows: boolean): Promise<Result> {
    running = cell;
    const given = { name: cell.name, source, check: cell.check };
    const result = await python.ask<Result>("run", {
      ...given,
      shows: shows || cell.role === "widget",
    });
    running = undefined;
    if (shows) say(cell, result.html);
    if (shows && cell.role === "answer") showVerdict(cell, result.verdict ?? "");
    if (result.fingerprint) await connect(cell, result.fingerprint);
    else if (shows) partOf(cell, ".widget")?.setAttribute("hidden", "");
    else if (cell.role === "widget") await connectAsSaved(cell);
    if (!shows && result.cannotRun) boxes.get(cell)?.close();
    return result;
  }

  /** Runs cells in order. Unless `all`, it leaves out those that read none of the `changed` names. */
  async function runFrom(first: number, changed: Set<string>, all: boolean): Promise<void> {
    for (const cell of cells.slice(first)) {
      const isAffected = cell.reads.some((name) => changed.has(name));
      if (!all && !isAffected) continue;
      const shows = isAffected || isChanged(cell);
      const { assigns } = await runCell(cell, sourceOf(cell), shows);
      if (shows) for (const name of assigns) changed.add(name);
      const form = partOf<NumberForm>(cell, "form.answer");
      if (form) {
        form.judge = (value) => python.ask("judge", { exercise: cell.exercise, value });
        form.recheck();
      }
    }
  }

  async function runBox(cell: Cell, box: Box): Promise<void> {
    const code = box.code();
    box.hasRun();
    const result = await runCell(cell, code, true);
    box.hasRun(code);
    const form = partOf<NumberForm>(cell, "form.answer");
    if (form && result.answer) {
      (form.elements.namedItem("answer") as HTMLInputElement).value = result.answer;
      form.requestSubmit();
    }
    if (!result.failed) await runFrom(cells.indexOf(cell) + 1, new Set(result.assigns), false);
  }

  function fail(reason: string): void {
    bar.forget();
    document.body.dataset.python = "failed";
    const cause = reason.replace(/\.$/, "");
    setText(status, `Python could not run here: ${cause}. Your work is kept. Use the notebook.`);
    for (const widget of widgets.values()) widget.fail(reason);
    for (const box of boxes.values()) box.close();
  }

  async function start(): Promise<void> {
    document.body.dataset.python = "starting";
    setText(status, STARTING);
    await loaded();
    python = startPython("mec_widget.course.page", fail);
    await python.ask("ping", {});
    bar.watch(python);
    const asSaved = cells.filter((cell) => cell.role === "plain" && !affected.includes(cell));
    await Promise.all(asSaved.map(connectAsSaved));
    await runFrom(0, new Set(), true);
    document.body.dataset.python = "ready";
    setText(status, "");
  }

  /** A worker can only be ended. A new one then runs the lesson again, without that code. */
  function stop(): void {
    python.stop();
    bar.forget();
    const isInABox = running !== undefined && boxes.has(running);
    for (const [cell, box] of boxes) {
      // Outside a box, it was a widget that called one of the reader's functions.
      const mayLoop = isInABox ? cell === running : /\b(def|lambda)\b/.test(box.ran() ?? "");
      if (!mayLoop) continue;
      box.hasRun();
      showVerdict(cell, "");
      say(cell, element("p", { role: "alert" }, STOPPED));
    }
    for (const widget of widgets.values()) widget.wait();
    running = undefined;
    work = start();
  }

  function affectedByTheId(): Cell[] {
    const changed = new Set<string>();
    return cells.filter((cell) => {
      const isAffected = cell.role === "id" || cell.reads.some((name) => changed.has(name));
      if (isAffected) for (const name of cell.assigns) changed.add(name);
      return isAffected;
    });
  }

  async function download(event: MouseEvent): Promise<void> {
    if (document.body.dataset.python === "failed") return; // the plain notebook is all there is
    event.preventDefault();
    const { download: name, pathname } = event.currentTarget as HTMLAnchorElement;
    await work;
    const answers = cells.map((cell) => {
      const changed = isChanged(cell) ? sourceOf(cell) : null;
      const [isNumber, typed] = [cell.role === "number", boxes.get(cell)?.code()];
      return {
        id: cell.id,
        exercise: cell.exercise,
        check: cell.check,
        code: cell.role === "answer" ? typed : isNumber ? null : changed,
        working: isNumber ? changed : null,
        number: partOf<NumberForm>(cell, "form.answer")?.typed(),
      };
    });
    const text = await python.ask<string>("notebook", {
      notebook: document.getElementById("assignment")?.textContent,
      answers,
      prices: stored(`mec-widget prices ${location.pathname}`),
    });
    const href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
    element("a", { href, download: name || decodeURI(pathname.split("/").at(-1) ?? "") }).click();
  }

  const affected = id ? affectedByTheId() : [];
  for (const cell of cells) {
    const form = partOf<HTMLFormElement>(cell, "form.box");
    if (form) {
      const box = codeBox(form, keyOf(`${cell.key} code`));
      boxes.set(cell, box);
      form.addEventListener("submit", (event) => {
        event.preventDefault();
        showVerdict(cell, "");
        say(cell, element("p", { class: "quiet" }, status.textContent || "Running…"));
        work = work.then(() => runBox(cell, box));
      });
    }
    const fragment = partOf(cell, ".widget")?.querySelector<HTMLElement>("[data-mec-scenes]");
    if (fragment) {
      const {
        mecScenes = "",
        mecOpening = "",
        mecFingerprint: fingerprint = "",
      } = fragment.dataset;
      const saved = await unzipped(mecScenes).json();
      const widget = liveWidget(saved, cell.name, keyOf(`${cell.key} ${fingerprint}`));
      widgets.set(cell, widget);
      openings.set(cell, { opening: await unzipped(mecOpening).json(), fingerprint });
      fragment.replaceChildren();
      show(fragment, widget.link);
    }
    // Until Python has run them, these show the numbers of another ID.
    if (!affected.includes(cell)) continue;
    for (const kind of [".output", ".widget"]) partOf(cell, kind)?.classList.add("stale");
    widgets.get(cell)?.wait();
  }
  for (const link of document.querySelectorAll<HTMLElement>("a[download]")) {
    link.addEventListener("click", download);
  }
  work = start();
}
