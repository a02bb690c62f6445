// The two entry points: a widget with a kernel behind it, and a web page.

import type { RenderProps } from "@anywidget/types";
import { kernelLink, type Traits } from "./kernel";
import { unzipped } from "./packing";
import { singleLink } from "./page/single";
import { savedLink } from "./saved";
import type { Link } from "./scene";
import { screen } from "./screen";

export function showLive({ model, el, signal }: RenderProps<Traits>, specs: string): void {
  screen(el, kernelLink(model, signal), JSON.parse(specs), signal);
}

/**
 * Replaces the still picture in each of the page's fragments with a working widget. A live lesson
 * does that for its own, with the function that is returned.
 */
export async function showPage(specs: string) {
  const parsed = JSON.parse(specs);
  // A live page is long, and its one widget need not wait for the rest.
  if (!document.querySelector("[data-mec-name=only]") && document.readyState === "loading") {
    await new Promise((resume) => document.addEventListener("DOMContentLoaded", resume));
  }
  const show = (parent: HTMLElement, link: Link) =>
    screen(parent, link, parsed, new AbortController().signal);
  for (const parent of document.querySelectorAll<HTMLElement>("[data-mec-scenes]")) {
    const { mecScenes, mecName, mecOpening = "", mecFingerprint = "" } = parent.dataset;
    if (mecName === "lesson") continue;
    if (!mecScenes) continue; // another copy of this script has already shown it
    delete parent.dataset.mecScenes;
    const saved = await unzipped(mecScenes).json();
    const link = mecName
      ? singleLink(saved, await unzipped(mecOpening).json(), mecFingerprint)
      : savedLink(saved).link;
    parent.replaceChildren();
    const root = show(parent, link);
    // A page that is one lecture answers a clicker at once.
    if (link.scene.slide && parent.closest("[data-mec-page]") && window === top) root.focus();
  }
  return show;
}
