// A bar that appears while Python does not answer, with a button to stop it.

import { setHidden } from "../dom";
import type { Python } from "../page/python";

const ASK_EVERY_MS = 500;
const LONG_MS = 2500;

export function stopper(onStop: () => void) {
  const bar = document.querySelector(".stopper") as HTMLElement;
  bar.querySelector("button")?.addEventListener("click", onStop);
  let timer: number | undefined;

  function forget(): void {
    clearInterval(timer);
    setHidden(bar, true);
  }

  return {
    forget,
    watch(python: Python): void {
      forget();
      let askedAt: number | undefined;
      timer = setInterval(async () => {
        setHidden(bar, askedAt === undefined || performance.now() - askedAt < LONG_MS);
        if (askedAt !== undefined) return;
        askedAt = performance.now();
        await python.ask("ping", {});
        askedAt = undefined;
      }, ASK_EVERY_MS);
    },
  };
}
