// The button of Compare that searches for a hard case, and stops that search.

import type { Context } from "../control";
import { button, element, setHelp, setHidden, setText } from "../dom";
import type { ViewControls } from "./view";

interface HardCase {
  stage: "ready" | "searching" | "done";
  /** Which method it is for, or what has been found so far. */
  text: string;
}

declare module "../scene" {
  interface Panel {
    hardCase?: HardCase;
  }
}

const HELP =
  "Searches for bars on which the chosen method is far above the optimum. Undo brings yours back.";

export function hardCase(context: Context): ViewControls {
  let stage: HardCase["stage"] | undefined;
  // The search changes nothing. Taking its result is the edit, whether it has ended or is stopped.
  const take = () => context.send({ type: "take hard case" });
  const find = button("", () =>
    stage === "ready" ? context.send({ type: "find hard case" }) : take(),
  );
  const text = element("span", { class: "mw-progress" });
  const row = element("div", { class: "mw-row mw-slice" }, find, text);

  return {
    below: row,
    update({ panel, live }) {
      const before = stage;
      stage = live ? panel?.hardCase?.stage : undefined;
      setHidden(row, !stage);
      setText(find, stage === "ready" ? "Find a hard case" : "Stop");
      setHelp(find, stage === "ready" ? HELP : undefined);
      setText(text, panel?.hardCase?.text ?? "");
      if (stage === "done" && before !== "done") take();
    },
  };
}
