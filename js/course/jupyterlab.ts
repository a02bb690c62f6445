// The parts of JupyterLab that opening.ts uses. Its own types would bring hundreds of packages.

interface Signal<Value> {
  connect(listener: (sender: unknown, value: Value) => void, owner?: object): void;
}
type Reply = { content: { status: string } } | undefined;

export interface SharedCell {
  cell_type: string;
  source: string;
}
export interface CellModel {
  type: string;
  trusted: boolean;
  sharedModel: SharedCell;
  outputs: { toJSON(): { ename?: string; data?: Record<string, { model_id?: string }> }[] };
}
export interface Kernel {
  requestCommInfo(request: object): Promise<{ content: { comms: object } }>;
  requestExecute(request: object): { done: Promise<Reply> };
}
interface Widget {
  node: HTMLElement;
  isDisposed: boolean;
  toggleClass(name: string, on: boolean): void;
  dispose(): void;
}
type Cell = Widget & { model: CellModel };
type Transactions = { on(event: string, listener: (change: { local: boolean }) => void): void };

export interface Panel extends Widget {
  model: {
    dirty: boolean;
    cells: CellModel[];
    sharedModel: { cells: SharedCell[]; ydoc: Transactions };
  };
  content: { widgets: Cell[] };
  contentHeader: { addWidget(widget: Widget): void };
  sessionContext: { ready: Promise<void>; session?: { kernel?: Kernel } };
  context: {
    ready: Promise<void>;
    localPath: string;
    isDisposed: boolean;
    contentsModel?: { writable: boolean };
    saveState: Signal<string>;
    save(): Promise<void>;
  };
}
export interface Tracker {
  forEach(act: (panel: Panel) => void): void;
  widgetAdded: Signal<Panel>;
}

/** Their exports, which `load` fills in. */
export const lab = {} as {
  CodeCell: { execute(cell: Cell, session: object, metadata: object): Promise<Reply> };
  INotebookTracker: object;
  NotebookActions: Record<
    "executed" | "executionScheduled",
    Signal<{ notebook: { model: object }; cell: Cell }>
  >;
  PageConfig: { getOption(name: string): string };
  ServerConnection: {
    makeSettings(): { baseUrl: string };
    makeRequest(url: string, request: RequestInit, settings: object): Promise<Response>;
  };
  Widget: new () => Widget;
};

/** Webpack's shared modules: by name and by version, a function that loads one. */
export type Shared = Record<string, Record<string, { get(): Promise<() => object> }>>;

export async function load(shared: Shared): Promise<void> {
  const ofTheLab = ["cells", "coreutils", "notebook", "services"].map(
    (each) => `@jupyterlab/${each}`,
  );
  for (const name of [...ofTheLab, "@lumino/widgets"]) {
    Object.assign(lab, (await Object.values(shared[name] ?? {})[0]?.get())?.());
  }
}
