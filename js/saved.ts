// Answers edits in a page without Python, from the scenes that `widget/pages/saved.py` made.

import type { Edit, Link, Scene } from "./scene";

/** `mix` is null in a stored scene whose view draws a table of its own. */
interface Place {
  method: string;
  mix: number | null;
  view: string | null;
}

/** Each of a scene's fields, as a position in `Saved.parts`. */
type Parts = Record<string, number>;

/** One of a view's own edits, and the fields that it changes. */
interface Answer {
  edit: Edit;
  parts: Parts;
}

/** The scenes of a widget, or of one of its slides. */
interface Scenes {
  start: Place;
  mixes: number[];
  /** `answers` is a position in the list of that name. */
  scenes: { at: Place; parts: Parts; answers: number | null }[];
  answers: Answer[][];
}

export interface Saved extends Scenes {
  /** Each slide's scenes. Null stands for the slide that opens, whose scenes are those above. */
  slides: (Scenes | null)[];
  parts: unknown[];
}

/** The stored edit whose numbers are nearest; or one that attracts, if that is within `reach`. */
function nearest(answers: Answer[], edit: Edit): Answer | undefined {
  const keys = Object.keys(edit).filter((key) => key !== "reach" && typeof edit[key] === "number");
  const distance = (answer: Answer) =>
    Math.hypot(...keys.map((key) => Number(answer.edit[key]) - Number(edit[key])));
  const nearestFirst = answers
    .filter((answer) => answer.edit.type === edit.type)
    .sort((first, second) => distance(first) - distance(second));
  const isInReach = (answer: Answer) => distance(answer) <= Number(edit.reach);
  return nearestFirst.find((each) => each.edit.attracts && isInReach(each)) ?? nearestFirst[0];
}

/** Follows the reader's edits through one set of scenes. */
function follower({ start, mixes, scenes, answers }: Scenes, parts: unknown[]) {
  let place = start;
  /** By view, the last of its own edits. */
  const last = new Map<string | null, Answer>();

  const stored = ({ method, mix, view }: Place) =>
    scenes.find(({ at }) => at.method === method && at.view === view && (at.mix ?? mix) === mix);
  /** Such an answer shows another table than the place's, and so has another toolbar. */
  const replacesTheTable = (answer?: Answer) => answer !== undefined && "toolbar" in answer.parts;

  function present(revision: number): Scene {
    const answer = last.get(place.view);
    const entries = Object.entries({ ...stored(place)?.parts, ...answer?.parts });
    const { figureData, ...rest } = Object.fromEntries(
      entries.map(([field, part]) => [field, parts[part]]),
    );
    const scene = { ...rest, revision } as Scene;
    if (scene.panel?.figure) {
      const figure = { ...scene.panel.figure, data: figureData } as typeof scene.panel.figure;
      scene.panel = { ...scene.panel, figure };
    }
    const mix = { ...scene.toolbar.mix, value: replacesTheTable(answer) ? 0 : (place.mix ?? 0) };
    return { ...scene, toolbar: { ...scene.toolbar, mix } };
  }

  const nearestMix = (to: number) =>
    mixes.reduce((best, mix) => (Math.abs(mix - to) < Math.abs(best - to) ? mix : best));

  /** Returns whether the page has an answer. */
  function apply(edit: Edit): boolean {
    const { type, value } = edit;
    if (type in place) {
      const wanted = { ...place, [type]: type === "mix" ? nearestMix(Number(value)) : value };
      if (!stored(wanted)) return false;
      if (replacesTheTable(last.get(place.view))) last.delete(place.view);
      place = wanted;
      return true;
    }
    const answer = nearest(answers[stored(place)?.answers ?? -1] ?? [], edit);
    if (answer) last.set(place.view, answer);
    return answer !== undefined;
  }

  /** The edits that lead Python from the state that was saved to the one shown. */
  function edits(): Edit[] {
    const moves = (["method", "mix", "view"] as const)
      .filter(
        (type) => place[type] !== start[type] || (type === "mix" && place.method !== start.method),
      )
      .map((type) => ({ type, value: place[type] }));
    return [...moves, ...[...last.values()].map((answer) => answer.edit)];
  }

  return { present, apply, edits };
}

export function savedLink(saved: Saved) {
  const first = Math.max(0, saved.slides.indexOf(null));
  const followers = new Map<number, ReturnType<typeof follower>>();
  let position = first;
  let revision = 0;

  function shown() {
    const found = followers.get(position) ?? follower(saved.slides[position] ?? saved, saved.parts);
    followers.set(position, found);
    return found;
  }

  /** Returns whether the page has an answer. */
  function apply(edit: Edit): boolean {
    if (edit.type === "restart") {
      followers.clear();
      position = 0;
    } else if (edit.type === "slide" && Number(edit.value) in saved.slides) {
      position = Number(edit.value);
    } else return shown().apply(edit);
    return true;
  }

  const link: Link = {
    scene: shown().present(++revision),
    status: "saved",
    async send(edit) {
      if (apply(edit)) {
        link.scene = shown().present(++revision);
        link.onChange?.();
      }
      return {};
    },
  };
  return {
    link,
    /** The edits that lead Python to the slide shown, and to what was done on it. */
    edits(): Edit[] {
      const turn = position === first ? [] : [{ type: "slide", value: position }];
      return [...turn, ...shown().edits()];
    },
  };
}
