// Moves through the steps of Algorithm 1, and offers the choices that Lemma 3 leaves open.

import { type Context, counter, type Shown } from "../control";
import { button, clamp, element, setAttributes, setChildren, setHidden, setText } from "../dom";
import { setDisabled } from "../focus";
import type { ViewControls } from "./view";

interface Stepper {
  step: number;
  last: number;
  i: number;
  options: { text: string; value: number[]; chosen: boolean }[];
}

declare module "../scene" {
  interface Panel {
    stepper?: Stepper;
  }
}

const PLAY_MS = 1800;

export function stepper(context: Context): ViewControls {
  let shown: Stepper | undefined;
  const asked = counter(context, "step");
  let timer: number | undefined;
  /** Of the slide shown. Play does not run on into another. */
  let position: number | undefined;

  const goTo = (step: number) => asked.goTo(clamp(step, 0, shown?.last ?? 0));

  function pause(): void {
    clearInterval(timer);
    timer = undefined;
    setText(play, "Play");
  }

  function start(): void {
    goTo(shown && shown.step < shown.last ? shown.step + 1 : 0);
    timer = setInterval(() => {
      if (asked.wanted === undefined) goTo((shown?.step ?? 0) + 1);
    }, PLAY_MS);
    setText(play, "Pause");
  }

  const by = (steps: number) => () => {
    pause();
    goTo((asked.wanted ?? shown?.step ?? 0) + steps);
  };
  const first = button("Start", by(Number.NEGATIVE_INFINITY));
  const back = button("Back", by(-1));
  const next = button("Next", by(1));
  const play = button("Play", () => (timer ? pause() : start()), { class: "mw-play" });
  const count = element("span", { class: "mw-muted" });
  const row = element("div", { class: "mw-row" }, first, back, next, play, count);

  const prompt = element(
    "span",
    { class: "mw-prompt" },
    "The algorithm may choose which pieces stay:",
  );
  const choices = element("div", { class: "mw-row", "data-steady": "" });
  const options: HTMLButtonElement[] = [];
  const choose = (i: number) => () => {
    pause();
    context.send({ type: "choose", i: shown?.i, value: shown?.options[i]?.value });
  };

  context.signal.addEventListener("abort", pause);
  return {
    above: row,
    below: choices,
    update({ panel, live, browsable, slide }: Shown): void {
      if (slide?.position !== position) pause();
      position = slide?.position;
      shown = panel?.stepper;
      for (const part of [row, choices]) setHidden(part, !shown);
      // Play, pressed at the last step, has asked for the first and must not stop here.
      const finished = shown?.step === shown?.last && asked.wanted !== 0;
      if (!shown || !browsable || finished) pause();
      if (!shown) return;
      for (const each of [first, back]) setDisabled(each, !browsable || shown.step === 0);
      setDisabled(next, !browsable || shown.step === shown.last);
      play.disabled = !browsable;
      setText(count, shown.step ? `i = ${shown.i}` : `i runs from ${shown.last} to 1`);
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
