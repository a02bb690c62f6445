// Stands in for the kernel in a saved page, by looking up the scenes that `widget/saved.py` made.

import type { Link, Scene } from "./scene";

interface Place {
  method: string;
  mix: number;
  view: string | null;
  step: number;
}

interface Saved {
  start: Place;
  mixes: number[];
  /** Each of a scene's fields, as a position in `parts`. */
  scenes: { at: Place; parts: Record<string, number> }[];
  parts: unknown[];
}

function unpack(packed: string): Promise<Saved> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(text).json();
}

function nameOf({ method, mix, view, step }: Place): string {
  return `${method} ${view} ${view === "steps" ? step : view === "build" ? "" : mix}`;
}

export async function savedLink(packed: string): Promise<Link> {
  const { start, mixes, scenes, parts } = await unpack(packed);
  const byName = new Map(scenes.map((scene) => [nameOf(scene.at), scene.parts]));
  let place = start;
  let revision = 0;

  function sceneAt({ mix }: Place, fields: Record<string, number> = {}): Scene {
    const entries = Object.entries(fields).map(([field, part]) => [field, parts[part]]);
    const scene: Scene = { ...Object.fromEntries(entries), revision: ++revision };
    return { ...scene, toolbar: { ...scene.toolbar, mix: { ...scene.toolbar.mix, value: mix } } };
  }

  const nearestMix = (to: number) =>
    mixes.reduce((best, mix) => (Math.abs(mix - to) < Math.abs(best - to) ? mix : best));

  const link: Link = {
    scene: sceneAt(place, byName.get(nameOf(place))),
    status: "saved",
    async send({ type, value }) {
      const wanted = { ...place, [type]: type === "mix" ? nearestMix(Number(value)) : value };
      const fields = type in place && byName.get(nameOf(wanted));
      if (fields) {
        place = wanted;
        link.scene = sceneAt(place, fields);
        link.onChange?.();
      }
      return {};
    },
  };
  return link;
}
