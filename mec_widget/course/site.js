// Checks answers with no Python, by rules that lesson_page.py wrote into each form.
// The browser's local storage keeps each answer across a reload.

const NOTHING = 1e-9; // a smaller mass is a rounding error, as in puzzle.py

const keyOf = ({ name }, owner = document.body.dataset.owner ?? "") =>
  `mec-widget course: ${name}${owner}`;

/** What `store` was last given for this form, or null. */
function stored(form) {
  try {
    return JSON.parse(localStorage.getItem(keyOf(form)));
  } catch {
    return null; // storage is turned off, or holds something that we did not write
  }
}

function store(form, work, owner) {
  try {
    localStorage.setItem(keyOf(form, owner), JSON.stringify(work));
  } catch {
    // Storage is turned off or full. The page still works, but will not remember.
  }
}

function showVerdict(form, words) {
  form.elements.verdict.value = words;
  form.elements.verdict.dataset.verdict = words.split(".")[0];
}

/** Reads 0.05, 0,05, 1/20, 5%, 1 3/4, 1¾ and 1.75 bits. Other text gives no finite value. */
function readNumber(text) {
  const plain = text
    .replace(/[¼-¾⅐-⅞]/, (fraction) => ` ${fraction.normalize("NFKC")}`)
    .replaceAll("\u2044", "/")
    .replaceAll(",", ".")
    .replaceAll("−", "-")
    .trim()
    .replace(/per ?cent$/i, "%")
    .replace(/(bit|token|corner)s?$/i, "");
  return plain.endsWith("%") ? readFraction(plain.slice(0, -1)) / 100 : readFraction(plain);
}

function readFraction(text) {
  const mixed = text.match(/^(-?)(\d+) +(\d+) *\/ *(\d+) *$/);
  if (mixed) return (mixed[1] ? -1 : 1) * (Number(mixed[2]) + mixed[3] / mixed[4]);
  const read = (part) => (part.trim() ? Number(part) : Number.NaN);
  const parts = text.split("/");
  return parts.length === 2 ? read(parts[0]) / read(parts[1]) : read(text);
}

/** On a live page, Python judges once it has started: js/page/lesson.ts then sets `form.judge`. */
async function numberVerdict(form, judge, text) {
  if (!text.trim()) return "No answer yet.";
  const given = readNumber(text);
  if (!Number.isFinite(given)) return "Not yet. Give one number, such as 0.25, 1/4 or 25%.";
  if (form.judge) return await form.judge(given);
  if (!judge) return "It will be checked when Python has started.";
  if (Math.abs(given - judge.value) <= judge.tolerance) return `Right. ${judge.why}`;
  const miss = judge.misses.find(([value, within]) => Math.abs(given - value) <= within);
  return `Not yet. ${miss ? miss[2] : judge.hint}`;
}

function numberBox(form, judge) {
  const field = form.elements.answer;
  let isChecked = false;

  async function show() {
    const text = field.value;
    const words = isChecked ? await numberVerdict(form, judge, text) : "";
    if (text === field.value) showVerdict(form, words);
  }

  function update(checked) {
    isChecked = checked;
    store(form, { text: field.value, isChecked });
    show();
  }

  field.addEventListener("input", () => update(false));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    update(true);
  });
  form.recheck = show;
  form.typed = () => [readNumber(field.value)].find(Number.isFinite);
  const earlier = stored(form);
  if (typeof earlier?.text === "string") {
    [field.value, isChecked] = [earlier.text, earlier.isChecked];
    show();
  }
}

/** Where each reader has other numbers. The page starts again for a new ID, with that ID's work. */
function readerBox(form) {
  const [field, key] = [form.elements.reader, { name: "ID" }];
  const id = String(stored(key) ?? "");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    store(key, field.value.trim(), "");
    location.reload();
  });
  field.value = id;
  if (!id) return;
  const owner = ` for ${id.normalize("NFKC").replace(/\s/g, "").toUpperCase().toLowerCase()}`;
  Object.assign(document.body.dataset, { id, owner });
  form.querySelector("output").value = `This page now shows the work of ${id}.`;
}

/** A table filled by clicks. Cells are numbered row by row. */
function puzzle(form, { totals, verdicts, words }) {
  const [rowTotals, columnTotals] = totals;
  const longestBar = Math.max(...rowTotals, ...columnTotals);
  const buttons = [...form.querySelectorAll("td button")];
  const clicks = [];

  /** The table after the clicks so far. `offer` is what one more click would give a cell. */
  function fill() {
    const rowsLeft = [...rowTotals];
    const columnsLeft = [...columnTotals];
    const rowOf = (cell) => Math.floor(cell / columnTotals.length);
    const columnOf = (cell) => cell % columnTotals.length;
    const offer = (cell) => Math.min(rowsLeft[rowOf(cell)], columnsLeft[columnOf(cell)]);
    const masses = buttons.map(() => 0);
    for (const cell of clicks) {
      masses[cell] = offer(cell);
      rowsLeft[rowOf(cell)] -= masses[cell];
      columnsLeft[columnOf(cell)] -= masses[cell];
    }
    return { masses, rowsLeft, columnsLeft, offer };
  }

  function place(cell) {
    if (Number.isInteger(cell) && fill().offer(cell) > NOTHING) clicks.push(cell);
  }

  function drawBars(scope, wholes, left) {
    for (const [line, heading] of form.querySelectorAll(`[scope=${scope}]`).entries()) {
      const isFull = left[line] <= NOTHING;
      heading.querySelector("small").textContent = isFull ? "full" : left[line].toFixed(2);
      heading.style.setProperty("--total", wholes[line] / longestBar);
      heading.style.setProperty("--left", isFull ? 0 : left[line] / longestBar);
    }
  }

  function draw() {
    const { masses, rowsLeft, columnsLeft, offer } = fill();
    for (const [cell, button] of buttons.entries()) {
      button.textContent = masses[cell] ? masses[cell].toFixed(2) : "";
      button.ariaLabel = `${button.title} ${button.textContent}`.trim();
      button.ariaDisabled = String(offer(cell) <= NOTHING);
      button.style.setProperty("--mass", masses[cell]);
    }
    drawBars("row", rowTotals, rowsLeft);
    drawBars("col", columnTotals, columnsLeft);
    const used = [...clicks].sort((a, b) => a - b).join(" ");
    showVerdict(form, words[verdicts[used]] ?? "");
  }

  function onClick(button, act) {
    button.addEventListener("click", () => {
      act();
      draw();
      store(form, clicks);
    });
  }

  for (const [cell, button] of buttons.entries()) onClick(button, () => place(cell));
  onClick(form.elements.back, () => clicks.pop());
  onClick(form.elements.again, () => clicks.splice(0));
  const earlier = stored(form);
  if (Array.isArray(earlier)) earlier.forEach(place);
  draw();
}

for (const form of document.querySelectorAll("form#reader")) readerBox(form);
for (const form of document.querySelectorAll("form[data-rules]")) {
  const start = form.querySelector("table") ? puzzle : numberBox;
  start(form, JSON.parse(atob(form.dataset.rules)));
}

// From a folder, a browser ignores `download` and shows the file's text. It saves a copy in memory.
if (location.protocol === "file:") {
  const encoded = document.getElementById("notebook").textContent;
  const bytes = Uint8Array.from(atob(encoded), (each) => each.charCodeAt(0));
  const url = URL.createObjectURL(new Blob([bytes], { type: "application/x-ipynb+json" }));
  for (const link of document.querySelectorAll("a[download]")) {
    link.download = link.getAttribute("href");
    link.href = url;
  }
}
