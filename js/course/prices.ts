// The sliders of lesson 8. It also runs on the site, which has no kernel, so it does its own sums.
// Every amount is a whole number of hundredths of a bit.

import type { RenderProps } from "@anywidget/types";
import { clamp, element } from "../dom";

/** The row prices and the column prices. The first of each is the price of the mass 0.1. */
type Prices = number[][];
type Verdict = Record<"sign" | "colour" | "opening" | "text", string>;

/** As `notebook/prices.py` makes it. */
interface Example {
  marginals: number[][];
  costs: number[];
  marks: Record<string, number>;
  goal: number;
  start: Prices;
  verdicts: Record<"untouched" | "broken" | "low" | "right", Verdict>;
}

/** A broken rule. Rule 2 is about both sides. */
interface Fault {
  words: string;
  mass: number;
  side?: number;
}

const SIDES = ["row", "column"];
const MOST = 60; // the end of each slider: a little above the largest cost

const bits = (amount: number) => (amount / 100).toFixed(2);
const tenths = (mass: number) => (mass / 10).toFixed(1);
const percent = (share: number) => `${100 * clamp(share, 0, 1)}%`;
const priceOf = (prices: Prices, side: number, mass: number) =>
  Math.round(100 * (prices[side]?.[mass - 1] ?? 0));

function faultsIn(prices: Prices, costs: number[]): Fault[] {
  const faults: Fault[] = [];
  for (const [side, name] of SIDES.entries()) {
    for (let mass = 2; mass <= costs.length; mass++) {
      for (let piece = 1; piece <= mass / 2; piece++) {
        const whole = priceOf(prices, side, mass);
        const cut = priceOf(prices, side, piece) + priceOf(prices, side, mass - piece);
        const words =
          `Rule 1 is broken. The ${name} price of ${tenths(mass)} is ${bits(whole)}, but cut ` +
          `into ${tenths(piece)} and ${tenths(mass - piece)} it is only ${bits(cut)}.`;
        if (whole > cut) faults.push({ words, side, mass });
      }
    }
  }
  for (const [i, cost] of costs.entries()) {
    const sum = priceOf(prices, 0, i + 1) + priceOf(prices, 1, i + 1);
    const words =
      `Rule 2 is broken. The two prices of ${tenths(i + 1)} add up to ${bits(sum)}, ` +
      `but such a cell costs only ${bits(cost)}.`;
    if (sum > cost) faults.push({ words, mass: i + 1 });
  }
  return faults;
}

/** A mark across a bar, with its label. */
const mark = (share: number, label: string) =>
  element("b", { style: `left: ${percent(share)}` }, element("span", {}, label));

/** One mass: a slider for each side, and a bar that compares their sum with the cost. */
function line(mass: number, cost: number, onInput: (side: number, price: number) => void) {
  const sliders = SIDES.map((name, side) => {
    const input = element("input", { type: "range", min: 0, max: MOST / 100, step: 0.01 });
    input.ariaLabel = `The ${name} price of ${tenths(mass)}`;
    input.addEventListener("input", () => onInput(side, input.valueAsNumber));
    // Without this, JupyterLab takes the arrow keys to move between cells.
    input.toggleAttribute("data-lm-suppress-shortcuts");
    input.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation();
    });
    const [number, part] = [element("span"), element("i", { class: name })];
    return { input, number, part, root: element("div", { class: `price ${name}` }, input, number) };
  });
  const bar = element("div", { class: "sum", "aria-hidden": "true" });
  bar.append(...sliders.map(({ part }) => part), mark(cost / (MOST + 10), bits(cost)));

  function update(prices: Prices, faults: Fault[]): void {
    const broken = faults.filter((fault) => fault.mass === mass).map(({ side }) => side);
    for (const [side, { input, number, part, root }] of sliders.entries()) {
      const price = priceOf(prices, side, mass);
      input.value = number.textContent = bits(price);
      part.style.width = percent(price / (MOST + 10));
      root.classList.toggle("broken", broken.includes(side));
    }
    bar.classList.toggle("broken", broken.includes(undefined));
  }
  const cells = [element("strong", {}, tenths(mass)), ...sliders.map(({ root }) => root), bar];
  return { cells, update };
}

export function priceBoard(example: Example, onMove: (prices: Prices) => void) {
  const { marginals, costs, marks, goal, start, verdicts } = example;
  let shown = start;
  const lines = costs.map((cost, i) =>
    line(i + 1, cost, (side, price) => {
      onMove(shown.map((list, each) => (each === side ? list.with(i, price) : list)));
    }),
  );
  const grid = element("div", { class: "lines" });
  const headings = ["Mass", "Row price", "Column price", "Both, against the cost"];
  grid.append(...headings.map((text) => element("em", {}, text)));
  grid.append(...lines.flatMap(({ cells }) => cells));

  // A scale of bits, on which the floor rises towards the table's entropy.
  const [end, fill] = [1.08 * Math.max(...Object.values(marks)), element("i")];
  const ticks = Object.entries(marks).map(([name, at]) => mark(at / end, `${name} ${bits(at)}`));
  const gauge = element("div", { class: "gauge" }, fill, ...ticks);
  const [headline, reason] = [element("strong"), element("div")];
  const proof = element("div", { class: "proof", role: "status" }, headline, reason);
  const verdict = element("div", { class: "mec-verdict", "aria-live": "polite" });
  const root = element("div", { class: "mec-price-board" }, grid, proof, gauge, verdict);

  function update(prices: Prices): void {
    shown = prices;
    const faults = faultsIn(prices, costs);
    const terms = marginals.map((masses, side) =>
      masses.map((mass) => priceOf(prices, side, mass)),
    );
    const floor = terms.flat().reduce((sum, price) => sum + price);
    const [rows, columns] = terms.map((each) => each.map(bits).join(" + "));
    for (const each of lines) each.update(prices, faults);
    root.classList.toggle("invalid", faults.length > 0);
    const proven = `Both rules hold, so no table is below ${bits(floor)} bits.`;
    headline.textContent = faults.length > 0 ? "These prices prove nothing." : proven;
    reason.textContent =
      faults[0]?.words ?? `The whole rows: ${rows}. The whole columns: ${columns}.`;
    fill.style.width = percent(floor / end);

    let said = floor < goal ? verdicts.low : verdicts.right;
    if (faults.length > 0) said = verdicts.broken;
    if (String(prices) === String(start)) said = verdicts.untouched;
    verdict.replaceChildren(element("strong", {}, `${said.sign} ${said.opening}`), ` ${said.text}`);
    verdict.style.setProperty("--colour", said.colour);
  }
  return { root, update };
}

function render({ model, el }: RenderProps<{ _example: Example; prices: Prices }>) {
  const board = priceBoard(model.get("_example"), (prices) => {
    model.set("prices", prices);
    model.save_changes();
  });
  const update = () => board.update(model.get("prices"));
  update();
  model.on("change:prices", update);
  el.append(board.root);
  return () => model.off("change:prices", update);
}

export default { render };
