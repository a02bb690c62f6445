// The script of a lesson's page. It keeps and downloads work even if widgets and Python cannot run.

import { stored } from "../page/storage";
import { codeBox } from "./box";
import { type Cell, partOf } from "./cells";
import { offerAssignment, offerNotebook, PRICES } from "./download";
import { runLesson } from "./lesson";
import { type NumberForm, numberForm } from "./numbers";
import { priceBoard } from "./prices";
import { puzzle } from "./puzzle";
import { askForTheId, keep } from "./work";

askForTheId();

const numbers = new Map<string, NumberForm>();
for (const form of document.querySelectorAll<HTMLFormElement>("form[data-rules]")) {
  const rules = JSON.parse(atob(form.dataset.rules ?? ""));
  if (form.querySelector("table")) puzzle(form, rules);
  else numbers.set(form.name, numberForm(form, rules));
}

for (const place of document.querySelectorAll<HTMLElement>("#price-board")) {
  const { _example, prices } = JSON.parse(place.dataset.traits ?? "");
  const board = priceBoard(_example, (moved) => {
    keep(PRICES, moved);
    board.update(moved);
  });
  board.update(stored<number[][]>(PRICES) ?? prices);
  place.append(board.root);
}

const described = document.getElementById("cells")?.textContent;
if (described) {
  const cells: Cell[] = JSON.parse(described);
  for (const cell of cells) {
    const form = partOf<HTMLFormElement>(cell, "form.box");
    if (form) cell.box = codeBox(cell, form);
    if (cell.role === "number") cell.number = numbers.get(cell.exercise);
  }
  offerAssignment(cells);
  runLesson(cells);
} else {
  offerNotebook();
}
