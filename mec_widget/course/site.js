// Checks a numeric answer, by the rule that `Number` in exercise.py wrote into the form.

function verdict(judge, text) {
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

for (const form of document.querySelectorAll("form[data-judge]")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const judge = JSON.parse(atob(form.dataset.judge));
    form.elements.verdict.value = verdict(judge, form.elements.answer.value);
  });
}
