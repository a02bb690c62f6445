// Stands in for the kernel in a saved page, where every view and step was computed beforehand.

import type { Link, Panel, Scene } from "./scene";

export interface Saved {
  scene: Scene;
  panels: Record<string, Panel>;
  steps: Panel[];
  specs: string;
}

export function savedLink({ scene, panels, steps }: Saved): Link {
  const link: Link = {
    scene,
    status: "saved",
    async send({ type, value }) {
      if (type === "view" || type === "step") {
        const panel = type === "view" ? panels[String(value)] : steps[Number(value)];
        if (panel) panels[panel.view] = panel;
        link.scene = { ...link.scene, panel: panel ?? null };
        link.onChange?.();
      }
      return {};
    },
  };
  return link;
}
