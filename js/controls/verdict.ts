// On an exercise's board: the verdict on the state that the board shows.

import { type Control, onChange } from "../control";
import { element, setHidden, setText } from "../dom";
import type { Scene } from "../scene";

export function verdict(): Control<Scene["verdict"]> {
  const [opening, text] = [element("strong"), element("span")];
  const whole = element("div", { role: "status", hidden: "" }, opening, " ", text);
  const update = onChange((given: Scene["verdict"]) => {
    setHidden(whole, !given);
    if (!given) return;
    whole.className = "mec-verdict";
    whole.style.setProperty("--mw-verdict", given.colour);
    setText(opening, `${given.sign} ${given.opening}`);
    setText(text, given.text);
  });
  return { element: whole, update };
}
