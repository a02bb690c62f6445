// The only code that each widget carries. The rest comes, once, from a shared hidden widget.

import type { RenderProps } from "@anywidget/types";
import type { Traits } from "./kernel";

type App = typeof import("./app");
interface Runtime {
  app: App;
  specs: string;
}

// anywidget evaluates this module anew for every widget, so the cache has to live outside it.
const page = globalThis as unknown as Record<symbol, Promise<Runtime> | undefined>;

async function load({ model, host }: RenderProps<Traits>): Promise<Runtime> {
  const shared = await host.getModel<{ _source: string; _specs: string }>(model.get("_runtime"));
  const url = URL.createObjectURL(new Blob([shared.get("_source")], { type: "text/javascript" }));
  try {
    return { app: await import(url), specs: shared.get("_specs") };
  } finally {
    URL.revokeObjectURL(url);
  }
}

async function render(props: RenderProps<Traits>): Promise<void> {
  const key = Symbol.for(`mec-widget ${props.model.get("_digest")}`);
  try {
    page[key] ??= load(props);
    const { app, specs } = await page[key];
    if (!props.signal.aborted) app.showLive(props, specs);
  } catch (error) {
    page[key] = undefined;
    props.el.textContent = "The widget's code could not be loaded. Run its cell again.";
    throw error;
  }
}

export default { render };
