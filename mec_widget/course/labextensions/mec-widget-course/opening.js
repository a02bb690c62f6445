// The JupyterLab extension of `--open`: see launch.py. It runs a lesson when it is opened, if the
// code is the student's own, and saves it whenever the student has run a cell.

(() => {
  const NAME = "mec-widget-course";
  const PAUSE_MS = 500; // with no change for this long, the lesson is saved or its code recorded
  const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
  const NOT_STARTED =
    "This lesson has not been started, because some of its code was not written or run here. " +
    "If you trust that code, choose Run → Run All Cells.";
  const STYLE = `
    .mec-is-saved .mec-reminder { display: none; }
    .mec-not-started {
      min-height: 48px;
      padding: 4px 12px;
      align-content: center;
      border-left: 5px solid var(--jp-warn-color1);
      background: var(--jp-layout-color2);
      color: var(--jp-ui-font-color0);
    }`;

  const lab = {}; // the exports of JupyterLab's modules

  const sourcesOf = (cells) => JSON.stringify(cells.map((cell) => cell.source));
  const codeCells = ({ model }) =>
    model.sharedModel.cells.filter((cell) => cell.cell_type === "code");

  /** Knows which code is the student's own: what they ran, and what they made of that by typing. */
  function ownCode(panel) {
    const own = new Set();
    const isOwn = (source) => !source.trim() || own.has(source);
    const isAllOwn = () => codeCells(panel).every((cell) => isOwn(cell.source));
    const earlier = new WeakMap(codeCells(panel).map((cell) => [cell, cell.source]));
    let recorded, timer;

    async function request(method, body) {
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
        if (local && earlier.has(cell) && isOwn(earlier.get(cell))) own.add(cell.source);
        earlier.set(cell, cell.source);
      }
      clearTimeout(timer);
      timer = setTimeout(record, PAUSE_MS);
    });
    panel.context.saveState.connect(record, panel);

    return {
      isOwn,
      isAllOwn,
      add: (source) => own.add(source),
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
  function saveOneAtATime(context) {
    const save = context.save.bind(context);
    let running = Promise.resolve();
    let waiting; // one save serves all who ask before it starts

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

  function saveAfterEachCell(panel) {
    const { context } = panel;
    let timer;
    lab.NotebookActions.executed.connect((_, { notebook }) => {
      if (notebook.model !== context.model) return;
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
  async function isRunning(panel, kernel) {
    const cells = [...panel.model.cells].filter((cell) => cell.type === "code");
    const ids = cells
      .flatMap((cell) => cell.outputs.toJSON())
      .flatMap((output) => output.data?.[WIDGET_VIEW]?.model_id ?? []);
    if (!ids.length || !cells.every((cell) => cell.trusted)) return false;
    const { content } = await kernel.requestCommInfo({ target_name: "jupyter.widget" });
    return ids.every((id) => id in content.comms);
  }

  /** For a moment after an error, a kernel aborts each cell that it is given. */
  async function untilItRunsCells({ session }) {
    while (session?.kernel) {
      const { done } = session.kernel.requestExecute({ code: "", silent: true });
      const reply = await done.catch(() => {}); // there is none if the kernel has stopped
      if (reply?.content.status !== "aborted") return;
    }
  }

  /** As Run All Cells, but it goes on after an error, and leaves the reader where they are. */
  async function run(panel, code) {
    const { model, sessionContext } = panel;
    const before = sourcesOf(model.sharedModel.cells);
    for (const cell of [...panel.content.widgets]) {
      if (panel.isDisposed) return;
      if (cell.isDisposed || cell.model.type !== "code") continue;
      if (!code.isOwn(cell.model.sharedModel.source)) continue; // it has changed meanwhile
      await lab
        .runCell({
          cell,
          notebook: model,
          notebookConfig: panel.content.notebookConfig,
          sessionContext,
          onCellExecuted() {},
          onCellExecutionScheduled() {},
        })
        .catch(() => untilItRunsCells(sessionContext)); // the cell shows its error
    }
    // New outputs are no reason for JupyterLab to write the file. Work that `check` found on a
    // board and put in its cell is, so the student is reminded to save.
    if (sourcesOf(model.sharedModel.cells) === before) model.dirty = false;
    else panel.removeClass("mec-is-saved");
  }

  async function open(panel) {
    await panel.context.ready;
    const code = ownCode(panel);
    const notice = new lab.Widget();
    saveOneAtATime(panel.context);
    saveAfterEachCell(panel);
    lab.NotebookActions.executionScheduled.connect((_, { notebook, cell }) => {
      if (notebook.model !== panel.model || cell.model.type !== "code") return;
      code.add(cell.model.sharedModel.source);
      if (code.isAllOwn()) notice.dispose();
    }, panel);

    await code.askServer();
    if (!code.isAllOwn()) {
      Object.assign(notice.node, { textContent: NOT_STARTED, role: "status" });
      notice.addClass("mec-not-started");
      panel.contentHeader.addWidget(notice);
      return;
    }
    await panel.sessionContext.ready;
    const kernel = panel.sessionContext.session?.kernel;
    if (kernel && !(await isRunning(panel, kernel))) await run(panel, code);
  }

  function activate(_, notebooks) {
    const lessons = JSON.parse(lab.PageConfig.getOption("mecLessons"));
    const opened = new WeakSet(); // a file can have several views
    document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE }));
    function onAdded(panel) {
      if (!lessons.includes(panel.context.localPath) || opened.has(panel.context)) return;
      opened.add(panel.context);
      open(panel);
    }
    notebooks.forEach(onAdded);
    notebooks.widgetAdded.connect((_, panel) => onAdded(panel));
  }

  // JupyterLab loads an extension as a container of webpack's module federation. Such a container
  // is only these two functions, so this file needs no build.
  let shared;
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB[NAME] = {
    init(scope) {
      shared = scope;
    },
    async get() {
      const load = async (name) => (await Object.values(shared[name])[0].get())();
      Object.assign(lab, await load("@jupyterlab/coreutils"), await load("@jupyterlab/services"));
      Object.assign(lab, await load("@jupyterlab/notebook"), await load("@lumino/widgets"));
      const plugin = { id: `${NAME}:opening`, autoStart: true, requires: [lab.INotebookTracker] };
      return () => ({ __esModule: true, default: { ...plugin, activate } });
    },
  };
})();
