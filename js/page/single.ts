// The page that `w.save(live=True)` writes: one widget, whose state can be in the address.

import { type Saved, savedLink } from "../saved";
import type { Link } from "../scene";
import { addressOf, hasState, stateIn } from "./address";
import { liveWidget } from "./live";
import { loaded, startPython } from "./python";

function slideIn(state: string): number | undefined {
  try {
    return JSON.parse(state).lecture?.slide;
  } catch {
    return undefined; // Python says what is wrong with it
  }
}

/** `opening` is for Python, and `fingerprint` names the state that the page was saved in. */
export function singleLink(saved: Saved, opening: string, fingerprint: string): Link {
  // Work on a link is kept apart, so that opening one never replaces the reader's own.
  const hash = hasState(location.hash) ? location.hash : "";
  const key = `mec-widget page: ${location.pathname} ${fingerprint} ${hash.slice(-40)}`;
  const widget = liveWidget(saved, "only", key);
  const waitForLink = (slide = 0) => {
    const { link } = savedLink(saved);
    link.send({ type: "slide", value: slide });
    widget.wait("This is not yet the table of your link.", link.scene);
  };
  if (hash) waitForLink();
  // Unlike "hashchange", this also comes when the link that is open is followed again.
  addEventListener("popstate", () => {
    if (hash || hasState(location.hash)) location.reload();
  });

  async function start(): Promise<void> {
    let [linked, problem]: [string | undefined, string] = [undefined, ""];
    try {
      if (hash) linked = await stateIn(hash);
      if (linked) waitForLink(slideIn(linked));
    } catch (error) {
      problem = `This link cannot be opened: ${(error as Error).message}.`;
      widget.wait(problem);
    }
    await loaded();
    const python = startPython("mec_widget.widget.pages.session", widget.fail);
    python.tell("add", { name: "only", opening });
    await widget.connect(python, { linked, says: problem });
    if (location.protocol === "about:") return; // such a frame has no address of its own
    widget.link.address = async () => addressOf(await python.ask("state", { name: "only" }));
    widget.link.onChange?.();
  }

  start();
  return widget.link;
}
