// A method's colour and shape, as `charts/symbols.py` gives them to every picture.

import { setAttributes } from "../dom";
import type { MethodSymbol } from "../scene";

const SVG = "http://www.w3.org/2000/svg";

export function symbol() {
  const [picture, path] = [
    document.createElementNS(SVG, "svg"),
    document.createElementNS(SVG, "path"),
  ];
  setAttributes(picture, { class: "mw-symbol", viewBox: "-1.4 -1.4 2.8 2.8", "aria-hidden": true });
  picture.append(path);
  return {
    element: picture,
    update(given: MethodSymbol | null): void {
      setAttributes(path, { d: given?.shape, fill: given?.colour });
    },
  };
}
