// Checks answers with no Python, by rules that site.py wrote into each form.

const NOTHING = 1e-9;

function numberVerdict(judge, text) {
  const [top, bottom = "1", extra] = text.replaceAll(",", ".").replaceAll("−", "-").split("/");
  const given = Number(top) / Number(bottom);
  if (!text.trim()) return "No answer yet.";
  if (extra !== undefined || !Number.isFinite(given)) {
    return "Not yet. Give one number, such as 0.25 or 1/4.";
  }
  if (Math.abs(given - judge.value) <= judge.tolerance) return `Right. ${judge.why}`;
  const miss = judge.misses.find(([value, within]) => Math.abs(given - value) <= within);
  return `Not yet. ${miss ? miss[2] : judge.hint}`;
}

function numberBox(form, judge) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    form.elements.verdict.value = numberVerdict(judge, form.elements.answer.value);
  });
}

function puzzle(form, { totals, verdicts, words }) {
  const cells = [...form.querySelectorAll("td button")];
  const margins = ["row", "col"].map((scope) => form.querySelectorAll(`[scope=${scope}] small`));
  const linesOf = (cell) => [Math.floor(cell / totals[1].length), cell % totals[1].length];
  const clicks = [];

  function draw() {
    const left = totals.map((each) => [...each]);
    const offer = (cell) => Math.min(...linesOf(cell).map((line, side) => left[side][line]));
    const masses = cells.map(() => 0);
    for (const cell of clicks) {
      masses[cell] = offer(cell);
      for (const [side, line] of linesOf(cell).entries()) left[side][line] -= masses[cell];
    }
    for (const [cell, button] of cells.entries()) {
      button.textContent = masses[cell] ? masses[cell].toFixed(2) : "";
      button.ariaLabel = `${button.title} ${button.textContent}`.trim();
      button.ariaDisabled = String(offer(cell) <= NOTHING);
      button.style.setProperty("--mass", masses[cell]);
    }
    for (const [side, notes] of margins.entries()) {
      for (const [line, note] of notes.entries()) {
        note.textContent = left[side][line] > NOTHING ? left[side][line].toFixed(2) : "full";
      }
    }
    const used = [...clicks].sort((a, b) => a - b).join(" ");
    form.elements.verdict.value = words[verdicts[used]] ?? "";
  }

  const onClick = (button, act) =>
    button.addEventListener("click", () => {
      if (button.ariaDisabled !== "true") act();
      draw();
    });
  for (const [cell, button] of cells.entries()) onClick(button, () => clicks.push(cell));
  onClick(form.elements.back, () => clicks.pop());
  onClick(form.elements.again, () => clicks.splice(0));
  draw();
}

for (const form of document.querySelectorAll("form[data-rules]")) {
  const start = form.querySelector("table") ? puzzle : numberBox;
  start(form, JSON.parse(atob(form.dataset.rules)));
}
