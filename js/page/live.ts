// One widget on a live page. Saved scenes answer until Python has started, and then Python does.

import { editQueue } from "../queue";
import { type Saved, savedLink } from "../saved";
import type { Link, Scene } from "../scene";
import type { Python } from "./python";
import { store, stored } from "./storage";

// build.mjs writes this in.
declare const BUILD: string;

/** What the browser keeps. The scene is only the first picture after a reload. */
interface Kept {
  state: string;
  scene?: Scene;
  build?: string;
}

interface Opening {
  /** A link's state. It is opened even if the browser has kept another, which is then offered. */
  linked?: string;
  clicks?: unknown[];
  says?: string;
}

export type LiveWidget = ReturnType<typeof liveWidget>;

const KEEP_AFTER_MS = 200;
const STARTING = "Python is starting…";
const NOT_KEPT = "This browser does not let the page keep your work.";

/** `name` tells this widget from the others on the page, and `firstKey` names its place in storage. */
export function liveWidget(saved: Saved | undefined, name: string, firstKey: string) {
  const still = saved && savedLink(saved);
  let key = firstKey;
  let kept = stored<Kept>(key);
  let keeping: number | undefined;
  let source = still?.link as Link; // with none, it is not shown before `connect` has ended
  let ending = new AbortController();
  let notice = STARTING;

  const link: Link = {
    get scene() {
      return source.scene;
    },
    get status() {
      return source.status;
    },
    get notice() {
      return source.status === "busy" ? "Python is busy. The table will catch up." : notice;
    },
    send: (edit) => source.send(edit),
  };

  function use(next: Link, says: string): void {
    if (source) source.onChange = undefined;
    [source, notice] = [next, says];
    source.onChange = () => link.onChange?.();
    link.onChange?.();
  }

  /** A picture that takes no edit, as Python is going to show another state than the saved one. */
  function wait(says = "", scene: Scene = source.scene): void {
    ending.abort();
    use({ scene, status: "static", send: async () => ({}) }, `${says} ${STARTING}`.trim());
  }

  function keepNow(): void {
    if (keeping === undefined) return;
    clearTimeout(keeping);
    keeping = undefined;
    const withPicture = { ...kept, scene: { ...link.scene, reply: null }, build: BUILD };
    if (!store(key, withPicture) && !store(key, { state: kept?.state })) use(source, NOT_KEPT);
  }

  function keepSoon(): void {
    clearTimeout(keeping);
    keeping = setTimeout(keepNow, KEEP_AFTER_MS);
  }

  addEventListener("pagehide", keepNow);
  if (still && kept?.state) wait("", kept.build === BUILD ? kept.scene : undefined);
  else if (still) use(still.link, STARTING);

  return {
    link,
    wait,
    /** From now on it keeps its work under this key, and starts from what is there. */
    keepUnder(newKey: string): void {
      keepNow();
      if (newKey !== key) [key, kept] = [newKey, stored<Kept>(newKey)];
    },
    /** Goes back to the saved scenes. */
    fail(reason: string): void {
      ending.abort();
      const work = kept?.state ? " Your work is kept for next time." : "";
      const says = `Python could not run here: ${reason.replace(/\.$/, "")}.${work}`;
      use(still?.link ?? { ...source, status: "static" }, says);
    },
    async connect(python: Python, { linked, clicks, says = "" }: Opening): Promise<void> {
      const moves = () => (still && source === still.link ? still.edits() : []);
      let edits: unknown;
      let opened: { scene: string; problem: string };
      python.listen(`state ${name}`, (state) => {
        kept = { state };
        keepSoon();
      });
      const [state, later] = linked ? [linked, kept?.state] : [kept?.state];
      python.listen(`scene ${name}`, () => {}); // those of an earlier connection are not for this one
      // The reader may go on while Python works, and is then followed once more.
      do {
        edits = moves();
        opened = await python.ask("open", { name, state, later, edits, clicks });
      } while (JSON.stringify(edits) !== JSON.stringify(moves()));
      ending.abort();
      ending = new AbortController();
      const post = (edit: object) => python.tell("edit", { name, edit });
      const queue = editQueue(JSON.parse(opened.scene), post, ending.signal);
      python.listen(`scene ${name}`, (text) => {
        queue.receive(JSON.parse(text));
        if (kept) keepSoon();
      });
      use(queue.link, opened.problem || says);
    },
  };
}
