// The only code that each widget carries. The rest comes, once, from a shared hidden widget.

import type { RenderProps } from "@anywidget/types";
import type { Traits } from "./kernel";

type Props = RenderProps<Traits>;
interface Runtime {
  app: typeof import("./app");
  specs: string;
}

// anywidget evaluates this module anew for every widget, so the cache has to live outside it.
const page = globalThis as unknown as Record<symbol, Promise<Runtime> | undefined>;

async function load(model: Props["model"]): Promise<Runtime> {
  // A standard reference, as hosts and exporters follow those to find what a widget needs.
  const id = model.get("_runtime")?.replace("IPY_MODEL_", "");
  const carrier = id ? await model.widget_manager.get_model<Traits>(id) : model;
  const url = URL.createObjectURL(new Blob([carrier.get("_source")], { type: "text/javascript" }));
  try {
    return { app: await import(url), specs: carrier.get("_specs") };
  } finally {
    URL.revokeObjectURL(url);
  }
}

async function show(props: Props): Promise<void> {
  const key = Symbol.for(`mec-widget ${props.model.get("_digest")}`);
  try {
    page[key] ??= load(props.model);
    const { app, specs } = await page[key];
    if (!props.signal.aborted) app.showLive(props, specs);
  } catch (error) {
    page[key] = undefined;
    props.el.textContent = "The widget could not be shown, as its code did not load.";
    throw error;
  }
}

/** anywidget 0.9 passes no signal, but every version calls the function that is returned. */
async function render(props: Props): Promise<() => void> {
  const life = new AbortController();
  const end = () => life.abort();
  props.signal?.addEventListener("abort", end);
  await show({ ...props, signal: life.signal });
  return end;
}

export default { render };
