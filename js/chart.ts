// One Vega view. It is kept, and only its data and signals change, while the picture is the same.

import { changeset, parse, type Spec, View } from "vega";
import { expressionInterpreter } from "vega-interpreter";
import { compile, type TopLevelSpec } from "vega-lite";
import type { Context } from "./control";
import { element } from "./dom";
import type { Figure, Row } from "./scene";
import { FONT } from "./text";

interface Drawing {
  figure: Figure;
  width: number;
  height: number;
  dark: boolean;
}

interface Handlers {
  /** For a mark that covers many cells: the row of data for the one under the pointer. */
  rowAt?(mark: Row, event: MouseEvent): Row | undefined;
  onHover?(row: Row | undefined): void;
  onPick?(type: string, value: unknown): void;
}

type Padding = Partial<Record<"left" | "right" | "top" | "bottom", number>>;
type Tuple = Record<string, unknown>;

const compiled = new Map<string, Spec>();

/** Vega compiles its expressions, which is faster, unless the site's policy forbids that. */
function viewOf(spec: Spec): View {
  try {
    return new View(parse(spec), { renderer: "svg" });
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    const parsed = parse(spec, undefined, { ast: true });
    return new View(parsed, { renderer: "svg", expr: expressionInterpreter });
  }
}

/** Vega measures text to lay it out, so it has to be told the font by name. */
function vegaSpec(picture: string, specs: Context["specs"]): Spec {
  const spec =
    compiled.get(picture) ??
    compile(specs[picture] as TopLevelSpec, { config: { font: FONT } }).spec;
  compiled.set(picture, spec);
  return spec;
}

/** The space that a figure's axes take around its plot. */
export function paddingOf({ picture }: Figure, { specs }: Context) {
  const { left = 0, right = 0, top = 0, bottom = 0 } = (specs[picture]?.padding ?? {}) as Padding;
  return { width: left + right, height: top + bottom };
}

/**
 * Changes the rows that Vega holds into the new ones, in order. Vega then reuses its SVG
 * elements; adding and removing them would make JupyterLab restyle much of its page.
 */
function difference(held: Tuple[], rows: Row[]) {
  const changes = changeset().remove(held.splice(rows.length));
  for (const [i, row] of (rows as Tuple[]).entries()) {
    const tuple = held[i];
    if (tuple) {
      for (const [key, value] of Object.entries(row)) {
        if (tuple[key] !== value) changes.modify(tuple, key, value);
      }
    } else {
      held[i] = { ...row }; // Vega writes into the rows that it is given
      changes.insert(held[i]);
    }
  }
  return changes;
}

export function chart(context: Context, { rowAt, onHover, onPick }: Handlers) {
  const host = element("div", { class: "mw-chart" });
  let view: View | undefined;
  let shown: Figure | undefined;
  let next: Drawing | undefined;
  let running = Promise.resolve();
  /** The `pick` of the mark on which the pointer went down. */
  let pressed: unknown;
  const signals = new Map<string, string>();
  const tuples = new Map<string, Tuple[]>();

  function hover(row?: Row, event?: MouseEvent): void {
    context.showTip(row?.tip, event);
    onHover?.(row?.tip ? row : undefined);
  }

  function rowUnder(event: MouseEvent, mark?: Row): Row | undefined {
    return mark && rowAt ? rowAt(mark, event) : mark;
  }

  function open(picture: string): View {
    close();
    const made = viewOf(vegaSpec(picture, context.specs));
    made.initialize(host).hover();
    host.setAttribute("aria-label", `Chart: ${picture}`);
    made.addEventListener("pointermove", (event, item) => {
      hover(rowUnder(event as MouseEvent, item?.datum), event as MouseEvent);
    });
    made.addEventListener("pointerdown", (event, item) => {
      const row = rowUnder(event as MouseEvent, item?.datum);
      hover(row, event as MouseEvent); // a finger cannot hover
      pressed = row?.pick;
    });
    return made;
  }

  // A patch between press and release replaces the mark, and the browser then fires no click.
  host.addEventListener("pointerup", (event) => {
    if (event.button === 0 && shown?.pick && pressed != null) {
      onPick?.(shown.pick, pressed);
      hover();
    }
    pressed = undefined;
  });
  host.addEventListener("pointerleave", (event) => {
    pressed = undefined;
    if (event.pointerType !== "touch") hover();
  });

  function close(): void {
    view?.finalize();
    host.replaceChildren();
    view = shown = undefined;
    signals.clear();
    tuples.clear();
  }

  function patch({ figure, width, height, dark }: Drawing): View {
    if (!view || shown?.picture !== figure.picture) view = open(figure.picture);
    const declared = (context.specs[figure.picture]?.params ?? []).map(({ name }) => name);
    const values: Record<string, unknown> = { ...figure.signals, width, height, dark };
    for (const name of [...declared, "width", "height"]) {
      // Vega treats any new array as a change, and would lay out the axes again.
      const text = JSON.stringify(values[name]);
      if (signals.get(name) !== text) view.signal(name, values[name]);
      signals.set(name, text);
    }
    // A data set that the figure leaves out keeps its rows.
    for (const [name, rows] of Object.entries(figure.data)) {
      if (rows === shown?.data[name]) continue;
      const held = tuples.get(name) ?? [];
      tuples.set(name, held);
      view.change(name, difference(held, rows));
    }
    shown = figure;
    return view;
  }

  async function run(): Promise<void> {
    const drawing = next;
    next = undefined;
    if (drawing && !context.signal.aborted) await patch(drawing).runAsync();
  }

  context.signal.addEventListener("abort", close);
  return {
    element: host,
    /** Settles when the newest drawing is on the page. */
    draw(drawing: Drawing): Promise<void> {
      next = drawing;
      running = running.then(run, run);
      return running;
    },
  };
}
