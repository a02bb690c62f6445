// The sliders of lesson 8. It also runs on the site, which has no kernel, so it does its own sums.
// Every amount is a whole number of hundredths of a bit.

const SIDES = ["row", "column"];
const MOST = 60; // the end of each slider: a little above the largest cost

const bits = (amount) => (amount / 100).toFixed(2);
const tenths = (mass) => (mass / 10).toFixed(1);
const percent = (share) => `${100 * Math.min(1, Math.max(0, share))}%`;

function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Rule 1: each way to cut a mass in two that lowers its price. `list[0]` is the price of 0.1. */
function brokenCuts(list, side) {
  const broken = [];
  for (let whole = 2; whole <= list.length; whole++) {
    for (let piece = 1; piece <= whole / 2; piece++) {
      const after = list[piece - 1] + list[whole - piece - 1];
      if (list[whole - 1] <= after) continue;
      const cut = `${tenths(piece)} and ${tenths(whole - piece)}`;
      const words =
        `Rule 1 is broken. The ${SIDES[side]} price of ${tenths(whole)} is ` +
        `${bits(list[whole - 1])}, but cut into ${cut} it is only ${bits(after)}.`;
      broken.push({ words, side, mass: whole });
    }
  }
  return broken;
}

/** Rule 2: each mass whose two prices add up to more than the cell's cost. */
function brokenCells(prices, costs) {
  return costs.flatMap((cost, i) => {
    const sum = prices[0][i] + prices[1][i];
    const words =
      `Rule 2 is broken. The two prices of ${tenths(i + 1)} add up to ${bits(sum)}, ` +
      `but such a cell costs only ${bits(cost)}.`;
    return sum > cost ? [{ words, mass: i + 1 }] : [];
  });
}

/** One mass: a slider for each side, and a bar that compares their sum with the cost. */
function line(mass, cost, onInput) {
  const sliders = SIDES.map((side, index) => {
    const name = `The ${side} price of ${tenths(mass)}`;
    const range = { type: "range", min: 0, max: MOST / 100, step: 0.01, "aria-label": name };
    const input = element("input", range);
    input.addEventListener("input", () => onInput(index, Math.round(100 * input.valueAsNumber)));
    // Without this, JupyterLab takes the arrow keys to move between cells.
    input.toggleAttribute("data-lm-suppress-shortcuts");
    input.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation();
    });
    const number = element("span");
    return { input, number, root: element("div", { class: `price ${side}` }, input, number) };
  });
  const parts = SIDES.map((side) => element("i", { class: side }));
  const limit = element("b", {}, element("span", {}, bits(cost)));
  limit.style.left = percent(cost / (MOST + 10));
  const bar = element("div", { class: "sum", "aria-hidden": "true" }, ...parts, limit);
  const heading = element("strong", {}, tenths(mass));

  function update(prices, faults) {
    for (const [side, { input, number, root }] of sliders.entries()) {
      const price = prices[side][mass - 1];
      input.value = price / 100;
      number.textContent = bits(price);
      parts[side].style.width = percent(price / (MOST + 10));
      root.classList.toggle(
        "broken",
        faults.some((fault) => fault.mass === mass && fault.side === side),
      );
    }
    bar.classList.toggle(
      "broken",
      faults.some((fault) => fault.mass === mass && fault.side === undefined),
    );
  }
  return { cells: [heading, ...sliders.map((each) => each.root), bar], update };
}

/** A scale of bits, on which the floor rises towards the table's entropy. */
function gauge(marks) {
  const end = 1.08 * Math.max(...Object.values(marks));
  const fill = element("i");
  const ticks = Object.entries(marks).map(([name, amount]) => {
    const tick = element("b", {}, element("span", {}, `${name} ${bits(amount)}`));
    tick.style.left = percent(amount / end);
    return tick;
  });
  const root = element("div", { class: "gauge" }, fill, ...ticks);
  return { root, update: (floor) => fill.style.setProperty("width", percent(floor / end)) };
}

function render({ model, el }) {
  const { marginals, costs, marks, goal, start, verdicts } = model.get("_example");
  const current = () => model.get("prices").map((list) => list.map((x) => Math.round(100 * x)));

  const lines = costs.map((cost, i) =>
    line(i + 1, cost, (side, price) => {
      const prices = current();
      prices[side][i] = price;
      model.set(
        "prices",
        prices.map((list) => list.map((x) => x / 100)),
      );
      model.save_changes();
    }),
  );
  const headings = ["Mass", "Row price", "Column price", "Both, against the cost"];
  const grid = element(
    "div",
    { class: "lines" },
    ...headings.map((text) => element("em", {}, text)),
    ...lines.flatMap((each) => each.cells),
  );
  const [headline, reason, scale] = [element("strong"), element("div"), gauge(marks)];
  const proof = element("div", { class: "proof", role: "status" }, headline, reason);
  const [opening, sentence] = [element("strong"), element("span")];
  const verdict = element("div", { class: "mec-verdict" }, opening, " ", sentence);
  verdict.ariaLive = "polite";
  const root = element("div", { class: "mec-price-board" }, grid, proof, scale.root, verdict);

  function verdictOn(faults, floor) {
    if (String(model.get("prices")) === String(start)) return verdicts.untouched;
    if (faults.length > 0) return verdicts.broken;
    return floor < goal ? verdicts.low : verdicts.right;
  }

  function update() {
    const prices = current();
    const faults = [...prices.flatMap(brokenCuts), ...brokenCells(prices, costs)];
    const terms = marginals.map((masses, side) => masses.map((mass) => prices[side][mass - 1]));
    const floor = terms.flat().reduce((sum, price) => sum + price);
    const [rows, columns] = terms.map((each) => each.map(bits).join(" + "));
    for (const each of lines) each.update(prices, faults);
    root.classList.toggle("invalid", faults.length > 0);
    if (faults.length > 0) {
      headline.textContent = "These prices prove nothing.";
      reason.textContent = faults[0].words;
    } else {
      headline.textContent = `Both rules hold, so no table is below ${bits(floor)} bits.`;
      reason.textContent = `The whole rows: ${rows}. The whole columns: ${columns}.`;
    }
    scale.update(floor);
    const said = verdictOn(faults, floor);
    opening.textContent = `${said.sign} ${said.opening}`;
    sentence.textContent = said.text;
    verdict.style.setProperty("--colour", said.colour);
  }
  update();
  model.on("change:prices", update);
  el.append(root);
  return () => model.off("change:prices", update);
}

export default { render };
