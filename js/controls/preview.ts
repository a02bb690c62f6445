// The start of a table that can be read in more than one way, with a role to pick for each column.

import { button, element, setChildren, setHidden, setText } from "../dom";
import type { Preview } from "../scene";
import { setChoices } from "./menu";
import { sheet } from "./sheet";

const QUESTION = "How should this table be read?";
const ROLES = ["labels", "by", "values", "ignored"];
const CAPTIONS = {
  marginals: ["Outcomes", "Marginal", "Values", "Ignore"],
  joint: ["Rows", "Columns", "Counts", "Ignore"],
};

/** `answer` sends the table again, with these details of how to read it. */
export function preview(answer: (details: object) => void) {
  const doubt = element("div", { role: "status" });
  const readings = element("div", { class: "mw-row" });
  const [head, body] = [element("thead"), element("tbody")];
  const table = element("table", {}, head, body);
  const scroller = element("div", { class: "mw-preview" }, table);
  const joint = element("input", { type: "checkbox" });
  const use = button("Read these columns", () => {
    const options = { ...shown?.options, joint: joint.checked };
    answer({ options, columns: shown?.columns, roles: menus.map((menu) => menu.value) });
  });
  const size = element("span", { class: "mw-muted" });
  const asJoint = element(
    "label",
    { class: "mw-group" },
    joint,
    "these columns form a joint table",
  );
  const other = element("div", { class: "mw-muted" });
  const picking = element("div", { class: "mw-row" }, use, asJoint, size);
  const cancel = button("Cancel", () => box.close());
  const title = element("strong", { "aria-hidden": true }, QUESTION);
  const box = sheet(QUESTION, title, doubt, readings, other, scroller, picking);
  let shown: Preview | undefined;
  let menus: HTMLSelectElement[] = [];

  function nameRoles(): void {
    const captions = joint.checked ? CAPTIONS.joint : CAPTIONS.marginals;
    const choices = ROLES.map((value, i) => ({ value, text: captions[i] ?? value }));
    for (const menu of menus) setChoices(menu, choices);
  }

  joint.addEventListener("change", nameRoles);
  return {
    element: box.element,
    close: box.close,
    /** Say what is wrong with an answer, and leave the menus as they are. */
    showProblem: (text: string) => setText(doubt, text),
    ask(text: string, given: Preview): void {
      shown = given;
      setText(doubt, text);
      const offers = given.readings.map(({ caption, options }) =>
        button(caption, () => answer({ options })),
      );
      setChildren(readings, [...offers, cancel]);
      menus = given.columns.map((name) => element("select", { "aria-label": `Role of ${name}` }));
      joint.checked = Boolean(given.options.joint);
      nameRoles();
      for (const [i, menu] of menus.entries()) menu.value = given.roles[i] ?? "ignored";
      const line = (tag: "th" | "td", cells: (Node | string)[]) =>
        element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
      setChildren(head, [line("td", menus), line("th", given.columns)]);
      setChildren(
        body,
        given.rows.map((row) => line("td", row)),
      );
      setText(size, `${given.size[0].toLocaleString("en")} rows, ${given.size[1]} columns`);
      setText(other, `${offers.length ? "Or say" : "Say"} what each column holds:`);
      for (const part of [other, scroller, picking]) setHidden(part, !given.columns.length);
      box.open();
    },
  };
}
