// Moves through the steps of Algorithm 1, and offers the choices that Lemma 3 leaves open.

import type { Context, Frame } from "../control";
import { button, clamp, element, setAttributes, setChildren, setText } from "../dom";
import type { Stepper } from "../scene";

const PLAY_MS = 1800;

export function stepper(context: Context) {
  let shown: Stepper | undefined;
  let wanted: number | undefined; // quick clicks add up, though the scene is still behind
  let timer: number | undefined;

  async function goTo(step: number): Promise<void> {
    const value = clamp(step, 0, shown?.last ?? 0);
    wanted = value;
    await context.send({ type: "step", value });
    if (wanted === value) wanted = undefined;
  }

  function pause(): void {
    clearInterval(timer);
    timer = undefined;
    setText(play, "Play");
  }

  function start(): void {
    goTo(shown && shown.step < shown.last ? shown.step + 1 : 0);
    timer = setInterval(() => wanted === undefined && goTo((shown?.step ?? 0) + 1), PLAY_MS);
    setText(play, "Pause");
  }

  const by = (steps: number) => () => {
    pause();
    goTo((wanted ?? shown?.step ?? 0) + steps);
  };
  const first = button("Start", by(Number.NEGATIVE_INFINITY));
  const back = button("Back", by(-1));
  const next = button("Next", by(1));
  const play = button("Play", () => (timer ? pause() : start()), { class: "mec-play" });
  const count = element("span", { class: "mec-muted" });
  const row = element("div", { class: "mec-row" }, first, back, next, play, count);

  const prompt = element("span", {}, "Lemma 3 leaves a choice. Pieces that stay:");
  const choices = element("div", { class: "mec-row", "data-steady": "" });
  const options: HTMLButtonElement[] = [];
  const choose = (i: number) => () => {
    pause();
    context.send({ type: "choose", i: shown?.i, value: shown?.options[i]?.value });
  };

  context.signal.addEventListener("abort", pause);
  return {
    element: row,
    choices,
    update({ panel, live, browsable }: Frame): void {
      shown = panel?.stepper;
      row.hidden = choices.hidden = !shown;
      if (!shown || !browsable || (shown.step === shown.last && wanted !== 0)) pause();
      if (!shown) return;
      first.disabled = back.disabled = !browsable || shown.step === 0;
      next.disabled = !browsable || shown.step === shown.last;
      play.disabled = !browsable;
      setText(count, `Step ${shown.step} of ${shown.last}`);
      const offered = shown.options.map(({ text, chosen }, i) => {
        const option = options[i] ?? button("", choose(i));
        options[i] = option;
        setText(option, text);
        setAttributes(option, { "aria-pressed": chosen });
        option.disabled = !live;
        return option;
      });
      setChildren(choices, offered.length ? [prompt, ...offered] : []);
    },
  };
}
