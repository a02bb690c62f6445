// A bar that appears while Python does not answer, with a button to stop it.

import { button, element, setHidden } from "../dom";
import type { Python } from "./python";

const ASK_EVERY_MS = 500;
const LONG_MS = 2500;

export function stopper(onStop: () => void) {
  const bar = element("div", { class: "stopper", role: "status", hidden: "" });
  bar.append("Python is still working. ", button("Stop", onStop));
  document.body.append(bar);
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
