// Sends edits to Python: one in flight, and of a drag's waiting edits only the newest.

import { uniqueId } from "./dom";
import type { Edit, Link, Reply, Scene, Status } from "./scene";

interface Request {
  id: string;
  edit: Edit;
  settle: (reply: Reply) => void;
}

/** An answer that takes longer than this is reported as late. */
const BUSY_AFTER_MS = 700;
/** With no edit for this long, the user has stopped dragging, and slow work can be asked for. */
export const IDLE_AFTER_MS = 250;
const PING = " ping";
const LOST = "The kernel did not answer that edit, perhaps because it was interrupted.";

/** `post` carries an edit to Python, and each scene that comes back is given to `receive`. */
export function editQueue(first: Scene, post: (edit: Edit) => void, signal: AbortSignal) {
  const link: Link = { scene: first, status: "live", send };
  const waiting: Request[] = [];
  let inFlight: Request | undefined;
  let timer: number | undefined;

  const isConnected = () => link.status === "live" || link.status === "busy";

  function send(edit: Edit): Promise<Reply> {
    return new Promise((settle) => {
      if (!isConnected() || signal.aborted) return settle({});
      if (edit.gesture && waiting.at(-1)?.edit.gesture === edit.gesture) waiting.pop()?.settle({});
      waiting.push({ id: uniqueId(), edit, settle });
      if (!inFlight) proceed();
    });
  }

  function proceed(): void {
    clearTimeout(timer);
    const goesOn = inFlight?.edit.type === "idle" && link.scene.working;
    inFlight = waiting.shift();
    if (inFlight) {
      const { id, edit } = inFlight;
      timer = setTimeout(() => {
        link.status = "busy";
        link.onChange?.();
        // An interrupt can strike before our code has the edit, which is then never answered.
        // Messages keep their order, so if this one is answered first, the edit was lost.
        post({ type: "ping", id: id + PING });
      }, BUSY_AFTER_MS);
      post({ ...edit, id });
    } else if (link.scene.incomplete) {
      timer = setTimeout(() => send({ type: "idle" }), goesOn ? 0 : IDLE_AFTER_MS);
    }
  }

  signal.addEventListener("abort", () => clearTimeout(timer));
  proceed();
  return {
    link,
    /** Whether an edit of the user's is still unanswered. */
    isEditing: () => inFlight !== undefined && inFlight.edit.type !== "idle",
    /** Returns the edit that this scene has accepted, if any. */
    receive(scene: Scene): Edit | undefined {
      const earlierReply = link.scene.reply?.id;
      link.scene = scene;
      let { reply } = scene;
      if (reply?.id?.endsWith(PING) && reply.id !== earlierReply) {
        if (!inFlight || reply.id !== inFlight.id + PING) {
          link.onChange?.(); // the edit has had its answer
          return undefined;
        }
        reply = { id: inFlight.id, error: LOST };
      }
      const answered = inFlight && reply?.id === inFlight.id ? inFlight : undefined;
      if (answered) link.status = "live";
      if (answered || !inFlight) proceed(); // before drawing, so that Python works meanwhile
      // Work that failed in a pause would fail again in the next one.
      if (answered?.edit.type === "idle" && reply?.error && !inFlight) clearTimeout(timer);
      link.onChange?.();
      answered?.settle(reply ?? {});
      return reply?.error ? undefined : answered?.edit;
    },
    /** The connection has come or gone. Edits that were waiting are dropped. */
    setStatus(status: Exclude<Status, "busy">): void {
      if (status === (isConnected() ? "live" : link.status)) return;
      for (const request of [inFlight, ...waiting.splice(0)]) request?.settle({});
      link.status = status;
      link.onChange?.();
      proceed();
    },
  };
}
