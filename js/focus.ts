// Keeps the keyboard's focus in its place when a control is disabled or goes.

const CONTROLS = "button, input, select, textarea, [tabindex='0']";

export function focusIn(parent: Element): HTMLElement | null {
  const { activeElement } = parent.getRootNode() as Document | ShadowRoot;
  return activeElement !== parent && parent.contains(activeElement ?? null)
    ? (activeElement as HTMLElement)
    : null;
}

function isUsable(control: HTMLElement): boolean {
  return control.isConnected && !control.matches(":disabled, [hidden], [hidden] *");
}

/** Focus that fell out of the widget would send the next key to the notebook. */
export function keepFocus(inside: Element, focused: HTMLElement | null): void {
  if (!focused) return;
  if (isUsable(focused) && focusIn(inside) === focused) return; // `focus` would lay the page out
  const usable = isUsable(focused) ? focused : inside.closest<HTMLElement>(".mec-widget");
  usable?.focus({ preventScroll: true });
}

/**
 * Call it before the controls change, and what it returns afterwards. If the focused one has
 * gone, the nearest before it takes over. That is never a button, which a second Enter would press.
 */
export function watchFocus(root: HTMLElement): () => void {
  const focused = focusIn(root);
  // Only a button or a menu takes itself away, and listing the controls would slow a drag.
  const mayGo = focused?.matches("button, select");
  const controls = mayGo ? [...root.querySelectorAll<HTMLElement>(CONTROLS)] : [];
  return () => {
    if (!focused || isUsable(focused)) return keepFocus(root, focused);
    const place = controls.indexOf(focused);
    const nearestFirst = [...controls.slice(0, place).reverse(), ...controls.slice(place + 1)];
    const other = nearestFirst.find(
      (each) => !each.matches("button, li") && isUsable(each) && each.offsetWidth,
    );
    keepFocus(root, other ?? focused);
  };
}

/** A browser drops the focus of a disabled button. So that one waits until the focus has left. */
export function setDisabled(button: HTMLButtonElement, disabled: boolean): void {
  const waits = disabled && focusIn(button.parentElement ?? button) === button;
  button.disabled = disabled && !waits;
  button.ariaDisabled = waits ? "true" : null;
  button.onblur = waits ? () => setDisabled(button, true) : null;
}
