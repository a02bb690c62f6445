// A drop-down menu with its caption.

import { type Context, type Control, echo } from "../control";
import { element, setAttributes, setChildren, setText } from "../dom";
import type { Edit } from "../scene";

export interface Choice {
  value: string;
  text: string;
  /** Why it cannot be chosen. */
  refusal?: string | null;
}

interface Shown {
  choices: Choice[];
  chosen: string;
  enabled: boolean;
}

/** Patches the options in place: replacing them would close a menu that is open. */
export function setChoices(select: HTMLSelectElement, choices: Choice[]): void {
  const options = choices.map(({ value, text, refusal }, i) => {
    const option = select.options[i] ?? element("option");
    setAttributes(option, { value, title: refusal || undefined });
    setText(option, text);
    option.disabled = refusal != null;
    return option;
  });
  setChildren(select, options);
}

export function menu(
  context: Context,
  name: string,
  edit: (value: string) => Edit,
): Control<Shown> {
  const select = element("select", { "aria-label": name });
  const choice = echo<string>(context, (value) => {
    if (select.value !== value) select.value = value;
  });
  select.addEventListener("change", () => choice.send(edit(select.value)));
  return {
    element: element("label", { class: "mec-group" }, element("span", {}, name), select),
    update({ choices, chosen, enabled }) {
      setChoices(select, choices);
      select.disabled = !enabled;
      choice.receive(chosen);
    },
  };
}
