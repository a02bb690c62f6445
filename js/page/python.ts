// The page's side of the worker in which Python runs.

import { uniqueId } from "../dom";
import { unzipped } from "../packing";
import type { Part, Start } from "./worker";

// build.mjs writes this in.
declare const WORKER: string;

export type Python = ReturnType<typeof startPython>;

const REFUSED = "the browser refused to start a worker, perhaps because of the site's policy";

/** Settles once the whole page has arrived, and with it the script that holds Python. */
export function loaded(): Promise<unknown> {
  if (document.readyState === "complete") return Promise.resolve();
  return new Promise((resume) => addEventListener("load", resume));
}

/** `onFailure` is called once, if Python cannot start or has crashed. */
export function startPython(module: string, onFailure: (reason: string) => void) {
  const listeners = new Map<string, (text: string) => void>();
  let worker: Worker | undefined;
  let hasEnded = false;

  function stop(): void {
    hasEnded = true;
    worker?.terminate();
  }

  function fail(reason: string): void {
    if (hasEnded) return;
    stop();
    queueMicrotask(() => onFailure(reason));
  }

  /** They are unzipped here, in the order in which they are needed, while the worker is busy. */
  async function sendFiles(files: Record<string, string>): Promise<void> {
    for (const [name, text] of Object.entries(files)) {
      const contents = await unzipped(text).arrayBuffer();
      worker?.postMessage({ name, contents } satisfies Part, [contents]);
    }
  }

  listeners.set("failure", fail);
  try {
    const { mecPython: files } = globalThis as { mecPython?: Record<string, string> };
    if (!files) throw new Error("a part of the page did not load");
    // From a file, Chromium starts a module only from data, and not from a blob.
    worker = new Worker(`data:text/javascript,${encodeURIComponent(WORKER)}`, { type: "module" });
    worker.onerror = ({ message }) => fail(message || REFUSED);
    worker.onmessage = ({ data: [to, text] }) => listeners.get(to)?.(text);
    worker.postMessage({ names: Object.keys(files), module } satisfies Start);
    sendFiles(files).catch((error) => fail(error.message));
  } catch (error) {
    fail((error as Error).message);
  }

  /** Calls a method of the session in Python. Requests are handled in the order of sending. */
  function tell(call: string, given: object, id?: string): void {
    worker?.postMessage(JSON.stringify({ call, given, id }));
  }

  return {
    tell,
    stop,
    /** Settles with the method's result. If Python ends first, it never does. */
    ask<Result>(call: string, given: object): Promise<Result> {
      return new Promise((resolve) => {
        const id = uniqueId();
        listeners.set(id, (text) => {
          listeners.delete(id);
          resolve(JSON.parse(text));
        });
        tell(call, given, id);
      });
    },
    listen(to: string, listener: (text: string) => void): void {
      listeners.set(to, listener);
    },
  };
}
