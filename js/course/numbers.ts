// The form for an answer that is one number.

import { stored } from "../page/storage";
import { keep, keyOf, onSubmit, showVerdict } from "./work";

/** `Number` in exercises/exercise.py. With a `refusal`, that is the verdict on every number. */
export interface Rules {
  value: number;
  tolerance: number;
  misses: [value: number, tolerance: number, hint: string][];
  hint: string;
  why: string;
  refusal: string | null;
}

export type NumberForm = ReturnType<typeof numberForm>;

/** Reads 0.05, 0,05, 1/20, 5%, 1 3/4, 1¾, １．５ and 1.75 bits. Other text gives no finite value. */
function readNumber(text: string): number {
  const plain = text
    .replace(/[¼-¾⅐-⅞]/, (fraction) => ` ${fraction.normalize("NFKC")}`)
    .replace(/[！-～\u3000]/g, (fullWidth) => fullWidth.normalize("NFKC"))
    .replaceAll("\u2044", "/")
    .replace(/[,。]/g, ".")
    .replaceAll("−", "-")
    .trim()
    .replace(/per ?cent$/i, "%")
    .replace(/(bit|token|corner)s?$/i, "");
  return plain.endsWith("%") ? readFraction(plain.slice(0, -1)) / 100 : readFraction(plain);
}

function readFraction(text: string): number {
  const [, sign, whole, part] = /^(-?)(\d+) +(\d+ *\/ *\d+) *$/.exec(text) ?? [];
  if (part) return (sign ? -1 : 1) * (Number(whole) + readFraction(part));
  const numbers = text.split("/").map((each) => (each.trim() ? Number(each) : Number.NaN));
  return numbers.length > 2 ? Number.NaN : numbers.reduce((above, below) => above / below);
}

/** In place of the rules there may be the reason why the page has none. */
function verdictOn(text: string, rules: Rules | string): string {
  if (!text.trim()) return "No answer yet.";
  const given = readNumber(text);
  if (!Number.isFinite(given)) return "Not yet. Give one number, such as 0.25, 1/4 or 25%.";
  if (typeof rules === "string") return rules;
  if (rules.refusal) return rules.refusal;
  if (Math.abs(given - rules.value) <= rules.tolerance) return `Right. ${rules.why}`;
  const miss = rules.misses.find(([value, within]) => Math.abs(given - value) <= within);
  return `Not yet. ${miss ? miss[2] : rules.hint}`;
}

/** If the right number depends on the reader's ID, there are no `rules` until Python gives them. */
export function numberForm(form: HTMLFormElement, given: Rules | null) {
  const [field, key] = [form.querySelector("input") as HTMLInputElement, keyOf(form.name)];
  const earlier = stored<{ text: string; isChecked: boolean }>(key);
  let rules = given ?? "It will be checked when Python has started.";
  let isChecked = earlier?.isChecked;

  const show = () =>
    showVerdict(form.querySelector("output"), isChecked ? verdictOn(field.value, rules) : "");

  function update(text: string, checked: boolean): void {
    if (field.value !== text) field.value = text;
    isChecked = checked;
    keep(key, { text, isChecked });
    show();
  }

  field.addEventListener("input", () => update(field.value, false));
  onSubmit(form, () => update(field.value, true));
  field.value = String(earlier?.text ?? "");
  show();
  return {
    typed: () => [readNumber(field.value)].find(Number.isFinite),
    answer: (text: string) => update(text, true),
    judgeBy(now: Rules | string): void {
      rules = typeof now === "string" ? (given ?? now) : now;
      show();
    },
  };
}
