// Says what went wrong with an edit, and whether the kernel is there.

import type { Context } from "../control";
import { button, element, setChildren, setText } from "../dom";
import type { Edit, Reply, Status } from "../scene";

const STATUS: Record<Status, string> = {
  live: "",
  busy: "The kernel is busy. The heatmap will catch up.",
  disconnected: "Disconnected: this is the last state. Run the cell again to edit it.",
  saved: "A saved page. Views and steps work; editing needs Python, so it is disabled.",
};

export function messages(context: Context) {
  const status = element("span", { role: "status" });
  const alert = element("span", { role: "alert" });
  const choices = element("span", { class: "mec-row" });

  function complain(text: string, buttons: HTMLElement[] = []): void {
    setText(alert, text);
    setChildren(choices, buttons);
  }

  return {
    element: element("div", { class: "mec-messages", "data-steady": "" }, status, alert, choices),
    complain,
    answer(edit: Edit, reply: Reply): void {
      const retry = (options: object) => () =>
        context.send({ ...edit, options: { ...(edit.options as object), ...options } });
      const buttons = reply.choices?.map(([text, options]) => button(text, retry(options)));
      complain(reply.error ?? "", buttons);
    },
    update: (now: Status) => setText(status, STATUS[now]),
  };
}
