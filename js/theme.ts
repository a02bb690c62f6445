// The widget paints its own text and background as a pair, to suit what is behind it. A host's
// variables cannot be trusted for that: Colab's and VS Code's disagree with their containers.

import { element } from "./dom";
import { STYLE_CLASS } from "./host";

export interface Theme {
  dark: boolean;
  /** The host's own background, if our text is legible on it. */
  paper?: string;
}

// Relative luminances beyond which a background is as good as the widget's own.
const DARK_ENOUGH = 0.042;
const LIGHT_ENOUGH = 0.85;
/** Below this, white text has more contrast than black. */
const MIDDLE_GREY = 0.18;
/** Text above this was chosen for a dark page. */
const LIGHT_TEXT = 0.25;

let canvas: CanvasRenderingContext2D | null | undefined;

/** Paints the colour on a canvas and reads it back, which works for any CSS syntax. */
function measure(colour: string) {
  canvas ??= document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  if (!canvas) return { luminance: 0, opaque: false };
  canvas.clearRect(0, 0, 1, 1);
  canvas.fillStyle = colour;
  canvas.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = canvas.getImageData(0, 0, 1, 1).data;
  // The relative luminance of sRGB, with the usual approximation of its gamma.
  const linear = (channel: number) => (channel / 255) ** 2.2;
  const luminance = 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
  return { luminance, opaque: alpha === 255 };
}

function outer(inner: Element): Element | undefined {
  return inner.parentElement ?? (inner.parentNode as ShadowRoot | null)?.host;
}

export function themeAround(parent: HTMLElement): Theme {
  for (let at: Element | undefined = parent; at; at = outer(at)) {
    const colour = getComputedStyle(at).backgroundColor;
    const { luminance, opaque } = measure(colour);
    if (!opaque) continue;
    const usable = luminance < DARK_ENOUGH || luminance > LIGHT_ENOUGH;
    return { dark: luminance < MIDDLE_GREY, paper: usable ? colour : undefined };
  }
  // A transparent frame shows a page that we cannot inspect, but light text means a dark one.
  return { dark: measure(getComputedStyle(parent).color).luminance > LIGHT_TEXT };
}

/** Hosts announce a new theme in different ways, but it always starts the probe's transition. */
export function themeProbe(onChange: () => void, signal: AbortSignal): HTMLElement {
  const probe = element("span", { class: `mec-probe ${STYLE_CLASS}` });
  probe.addEventListener("transitionend", onChange);
  matchMedia("(forced-colors: active)").addEventListener("change", onChange, { signal });
  return probe;
}
