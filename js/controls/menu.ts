// A drop-down menu with its caption.

import { type Context, type Control, echo } from "../control";
import { element, setAttributes, setChildren, setHelp, setText } from "../dom";
import type { Choice, Edit } from "../scene";

interface Shown {
  choices: Choice[];
  chosen: string;
  help?: string;
  enabled: boolean;
}

/** Patches the options in place: replacing them would close a menu that is open. */
export function setChoices(select: HTMLSelectElement, choices: Choice[]): void {
  const options = choices.map(({ value, text, refusal, help }, i) => {
    const option = select.options[i] ?? element("option");
    setAttributes(option, { value, title: refusal || help });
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
    element: element("label", { class: "mw-group" }, element("span", {}, name), select),
    update({ choices, chosen, help, enabled }) {
      setHelp(select, help);
      setChoices(select, choices);
      select.disabled = !enabled;
      choice.receive(chosen);
    },
  };
}
