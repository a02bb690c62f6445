// Talks to a notebook's kernel, through the widget's model.

import type { AnyModel } from "@anywidget/types";
import { editQueue, IDLE_AFTER_MS } from "./queue";
import type { Edit, Link } from "./scene";

export interface Traits {
  _scene: string;
  _runtime: string | null;
  _source: string;
  _specs: string;
  _digest: string;
  _id: string;
  _edited: number;
}

/** The part of Jupyter's connection to a kernel that tells whether its server can be reached. */
interface Connection {
  connectionStatus: string;
  connectionStatusChanged?: Record<"connect" | "disconnect", (listener: () => void) => void>;
}

const READS_ONLY = ["idle", "code", "prove", "stop proving"];

/** Whether the page is one that can run a cell, unlike those that nbconvert or Quarto write. */
function isNotebook(manager: object): boolean {
  const { google } = globalThis as { google?: { colab?: unknown } };
  return "kernel" in manager || "comm_manager" in manager || Boolean(google?.colab);
}

export function kernelLink(model: AnyModel<Traits>, signal: AbortSignal): Link {
  const scene = () => JSON.parse(model.get("_scene"));
  const queue = editQueue(scene(), post, signal);
  let announcing: number | undefined;

  function post(message: Edit): void {
    try {
      model.send(message);
    } catch {
      lose();
    }
  }

  function lose(): void {
    queue.setStatus(isNotebook(model.widget_manager) ? "disconnected" : "static");
  }

  function receive(): void {
    const accepted = queue.receive(scene());
    if (accepted && !READS_ONLY.includes(accepted.type)) announceSoon();
  }

  // marimo reruns the cells that use the widget when a trait is written. They may be slow, and
  // edits would queue behind them, so this waits until the user stops dragging.
  function announceSoon(): void {
    clearTimeout(announcing);
    announcing = setTimeout(() => {
      if (queue.isEditing()) return announceSoon();
      model.set("_edited", queue.link.scene.revision);
      model.save_changes();
    }, IDLE_AFTER_MS);
  }

  // anywidget hides whether the kernel is there, but Jupyter's own model of the widget knows.
  // Hosts without one, such as marimo, report a lost kernel themselves.
  async function watchConnection(): Promise<void> {
    if ("__MARIMO_STATIC__" in globalThis) return lose(); // marimo's HTML export
    const own = await model.widget_manager.get_model(model.get("_id"));
    const { kernel } = model.widget_manager as { kernel?: Connection };
    function check(): void {
      if ((own as { comm_live?: boolean }).comm_live === false) lose();
      else if (kernel?.connectionStatusChanged && kernel.connectionStatus !== "connected") {
        queue.setStatus("unreachable");
      } else queue.setStatus("live");
    }
    if (signal.aborted) return;
    model.on("comm_live_update", check);
    kernel?.connectionStatusChanged?.connect(check);
    signal.addEventListener("abort", () => kernel?.connectionStatusChanged?.disconnect(check));
    check();
  }

  model.on("change:_scene", receive);
  signal.addEventListener("abort", () => {
    clearTimeout(announcing);
    model.off("change:_scene", receive);
  });
  watchConnection().catch(() => {});
  return queue.link;
}
