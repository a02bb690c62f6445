// Keeps the keyboard's focus in its place when a control is disabled or goes.

export function focusIn(parent: Element): HTMLElement | null {
  const { activeElement } = parent.getRootNode() as Document | ShadowRoot;
  return activeElement !== parent && parent.contains(activeElement ?? null)
    ? (activeElement as HTMLElement)
    : null;
}

export function isUsable(control: HTMLElement): boolean {
  if (!control.isConnected || control.matches(":disabled, [hidden], [hidden] *")) return false;
  // A thin margin hides its fields by style. Measuring any other control would slow its drag.
  return !control.matches("input[type=text]") || control.offsetWidth > 0;
}

/**
 * Gives the focus back to a control after a change. If that has gone, the table as a whole takes
 * it: there it can be seen, no key destroys anything, and none goes to the notebook.
 */
export function keepFocus(inside: Element, focused: HTMLElement | null): void {
  const root = focused && inside.closest(".mec-widget");
  if (!root) return;
  const [now, canReturn] = [focusIn(root), isUsable(focused)];
  if (canReturn ? now === focused : now && isUsable(now)) return; // `focus` would lay the page out
  const heir = canReturn ? focused : root.querySelector<HTMLElement>(".mw-board");
  heir?.focus({ preventScroll: true });
}

/** A browser drops the focus of a disabled button. So that one waits until the focus has left. */
export function setDisabled(button: HTMLButtonElement, disabled: boolean): void {
  const waits = disabled && focusIn(button.parentElement ?? button) === button;
  button.disabled = disabled && !waits;
  button.ariaDisabled = waits ? "true" : null;
  button.onblur = waits ? () => setDisabled(button, true) : null;
}
