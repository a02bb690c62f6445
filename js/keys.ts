// Which keys are the widget's, and which are the host's.

function isForTheNotebook({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return (key === "Enter" && shiftKey) || (/^s$/i.test(key) && (ctrlKey || metaKey));
}

/** Keeps keys from acting on the notebook, but for running the cell and saving. */
export function containKeys(
  root: HTMLElement,
  signal: AbortSignal,
  onHistory: (type: "undo" | "redo") => void,
): void {
  // Notebook 7 looks for shortcuts before a key reaches us, and only this attribute stops it. It
  // has to be on the focused element itself, which the notebook's selectors match first.
  const optOut = (event: KeyboardEvent) => {
    if (event.target instanceof Element && root.contains(event.target)) {
      event.target.toggleAttribute("data-lm-suppress-shortcuts", !isForTheNotebook(event));
    }
  };
  window.addEventListener("keydown", optOut, { capture: true, signal });
  root.addEventListener("keydown", (event) => {
    if (isForTheNotebook(event)) return;
    event.stopPropagation();
    const command = event.ctrlKey || event.metaKey;
    const key = event.key.toLowerCase();
    const typing = (event.target as Element).matches("input[type=text], textarea");
    if (command && !typing && (key === "z" || key === "y")) {
      event.preventDefault();
      onHistory(key === "y" || event.shiftKey ? "redo" : "undo");
    }
  });
}
