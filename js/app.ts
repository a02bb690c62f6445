// The two ways in: a widget with a kernel behind it, and a saved page.

import type { RenderProps } from "@anywidget/types";
import { kernelLink, type Traits } from "./kernel";
import { type Saved, savedLink } from "./saved";
import { screen } from "./screen";

export function showLive({ model, el, signal }: RenderProps<Traits>, specs: string): void {
  screen(el, kernelLink(model, signal), JSON.parse(specs), signal);
}

export function showSaved(parent: HTMLElement, saved: Saved): void {
  screen(parent, savedLink(saved), JSON.parse(saved.specs), new AbortController().signal);
}
