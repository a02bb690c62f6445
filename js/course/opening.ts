// The JupyterLab extension of `--open`: see notebook/opening.py. It runs a lesson when it is
// opened, if the code is the student's own, and saves it whenever the student has run a cell.

import { element } from "../dom";
import {
  type Kernel,
  lab,
  load,
  type Panel,
  type Shared,
  type SharedCell,
  type Tracker,
} from "./jupyterlab";

// build.mjs writes in opening.css.
declare const STYLES: string;

const NAME = "mec-widget-course";
const PAUSE_MS = 500; // with no change for this long, the lesson is saved or its code recorded
const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
const NOT_STARTED =
  "This lesson has not been started, because some of its code was not written or run here. " +
  "If you trust that code, choose Run → Run All Cells.";

const sourcesOf = (cells: SharedCell[]) => JSON.stringify(cells.map((cell) => cell.source));
const codeCells = ({ model }: Panel) =>
  model.sharedModel.cells.filter((cell) => cell.cell_type === "code");

/** Knows which code is the student's own: what they ran, and what they made of that by typing. */
function ownCode(panel: Panel) {
  const own = new Set<string | undefined>();
  const isOwn = (source?: string) => source?.trim() === "" || own.has(source);
  const isAllOwn = () => codeCells(panel).every((cell) => isOwn(cell.source));
  const earlier = new WeakMap(codeCells(panel).map((cell) => [cell, cell.source]));
  let recorded: string | undefined, timer: number | undefined;

  async function request(method: string, body: string) {
    const settings = lab.ServerConnection.makeSettings();
    const url = `${settings.baseUrl}mec-widget/own-code`;
    return await lab.ServerConnection.makeRequest(url, { method, body }, settings);
  }

  async function record() {
    if (panel.isDisposed || !isAllOwn()) return;
    const code = sourcesOf(codeCells(panel));
    if (code !== recorded && (await request("PUT", code)).ok) recorded = code;
  }

  // A file that is read again brings new cells, and a collaborator's change is not local.
  panel.model.sharedModel.ydoc.on("afterTransaction", ({ local }) => {
    if (panel.isDisposed) return;
    for (const cell of codeCells(panel)) {
      if (local && isOwn(earlier.get(cell))) own.add(cell.source);
      earlier.set(cell, cell.source);
    }
    clearTimeout(timer);
    timer = setTimeout(record, PAUSE_MS);
  });
  panel.context.saveState.connect(record, panel);

  return {
    isOwn,
    isAllOwn,
    add: (source: string) => own.add(source),
    async askServer() {
      const sources = codeCells(panel).map((cell) => cell.source);
      const reply = await request("POST", JSON.stringify(sources));
      if (reply.ok && (await reply.json())) for (const each of sources) own.add(each);
    },
  };
}

/**
 * Of two saves at once, the second would report that the file has changed on disk. So each waits
 * for the one before, whether it is ours, the student's or JupyterLab's autosave.
 */
function saveOneAtATime({ context }: Panel) {
  const save = context.save.bind(context);
  let running = Promise.resolve();
  let waiting: Promise<void> | undefined; // one save serves all who ask before it starts

  async function saveNext() {
    await running.catch(() => {}); // JupyterLab has shown that error
    waiting = undefined;
    if (!context.isDisposed) running = save();
    return running;
  }

  context.save = () => {
    waiting ??= saveNext();
    return waiting;
  };
}

function saveAfterEachCell(panel: Panel) {
  const { context } = panel;
  let timer: number | undefined;
  lab.NotebookActions.executed.connect((_, { notebook }) => {
    if (notebook.model !== panel.model) return;
    clearTimeout(timer);
    timer = setTimeout(() => context.save(), PAUSE_MS);
  }, panel);
  context.saveState.connect((_, state) => {
    if (state === "started") clearTimeout(timer);
    else panel.toggleClass("mec-is-saved", state === "completed");
  }, panel);
  panel.toggleClass("mec-is-saved", context.contentsModel?.writable !== false);
}

/** Whether the kernel has the widgets that the lesson shows, as after a reload of the page. */
async function isRunning(panel: Panel, kernel: Kernel) {
  const cells = [...panel.model.cells].filter((cell) => cell.type === "code");
  const ids = cells
    .flatMap((cell) => cell.outputs.toJSON())
    .flatMap((output) => output.data?.[WIDGET_VIEW]?.model_id ?? []);
  if (!ids.length || !cells.every((cell) => cell.trusted)) return false;
  const { content } = await kernel.requestCommInfo({ target_name: "jupyter.widget" });
  return ids.every((id) => id in content.comms);
}

/** For a moment after an error, a kernel aborts each cell that it is given. */
async function untilItRunsCells({ sessionContext: { session } }: Panel) {
  while (session?.kernel) {
    const { done } = session.kernel.requestExecute({ code: "", silent: true });
    const reply = await done.catch(() => {}); // there is none if the kernel has stopped
    if (reply?.content.status !== "aborted") return;
  }
}

/**
 * As Run All Cells, but it goes on after an error, leaves the reader where they are, and leaves out
 * a cell that they had to interrupt. `check` is told of it, and so rewrites no cell.
 */
async function run(panel: Panel, isOwn: (source: string) => boolean) {
  const { model, sessionContext } = panel;
  const before = sourcesOf(model.sharedModel.cells);
  for (const cell of [...panel.content.widgets]) {
    if (panel.isDisposed) return;
    if (cell.isDisposed || cell.model.type !== "code") continue;
    if (!isOwn(cell.model.sharedModel.source)) continue; // it has changed meanwhile
    if (cell.model.outputs.toJSON().some(({ ename }) => ename === "KeyboardInterrupt")) continue;
    const reply = await lab.CodeCell.execute(cell, sessionContext, { mecOpening: true }).catch(
      () => {},
    );
    if (reply?.content.status !== "ok") await untilItRunsCells(panel); // the cell shows its error
    // New outputs are no reason for JupyterLab to write the file.
    if (sourcesOf(model.sharedModel.cells) === before) model.dirty = false;
  }
}

async function open(panel: Panel) {
  await panel.context.ready;
  const code = ownCode(panel);
  const notice = new lab.Widget();
  saveOneAtATime(panel);
  saveAfterEachCell(panel);
  lab.NotebookActions.executionScheduled.connect((_, { notebook, cell }) => {
    if (notebook.model !== panel.model || cell.model.type !== "code") return;
    code.add(cell.model.sharedModel.source);
    if (code.isAllOwn()) notice.dispose();
  }, panel);

  await code.askServer();
  if (!code.isAllOwn()) {
    Object.assign(notice.node, { textContent: NOT_STARTED, role: "status" });
    notice.toggleClass("mec-not-started", true);
    panel.contentHeader.addWidget(notice);
    return;
  }
  await panel.sessionContext.ready;
  const kernel = panel.sessionContext.session?.kernel;
  if (kernel && !(await isRunning(panel, kernel))) await run(panel, code.isOwn);
}

function activate(_: unknown, notebooks: Tracker) {
  const lessons = JSON.parse(lab.PageConfig.getOption("mecLessons"));
  const opened = new WeakSet(); // a file can have several views
  document.head.append(element("style", {}, STYLES));
  function onAdded(panel: Panel) {
    if (!lessons.includes(panel.context.localPath) || opened.has(panel.context)) return;
    opened.add(panel.context);
    open(panel);
  }
  notebooks.forEach(onAdded);
  notebooks.widgetAdded.connect((_, panel) => onAdded(panel));
}

// JupyterLab loads an extension as a container of webpack's module federation. Such a container is
// only these two functions, so this file needs no webpack.
let shared: Shared;
const host = window as { _JUPYTERLAB?: Record<string, object> };
host._JUPYTERLAB ??= {};
host._JUPYTERLAB[NAME] = {
  init(scope: Shared) {
    shared = scope;
  },
  async get() {
    await load(shared);
    const plugin = { id: `${NAME}:opening`, autoStart: true, requires: [lab.INotebookTracker] };
    return () => ({ __esModule: true, default: { ...plugin, activate } });
  },
};
