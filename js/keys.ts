// Which keys the widget handles, and which it leaves to the host. A chord is a key with Ctrl or Cmd.

const FUNCTION_KEY = /^F\d+$/;
/** With Ctrl or Cmd, these undo, redo and paste anywhere in the widget. */
const OUR_CHORDS = /^[zyv]$/;
/** And these edit the text in a field. */
const TEXT_CHORDS = /^([acx]|arrow\w+|home|end|backspace|delete|insert)$/;

const PAGE_KEY = /^Page(Up|Down)$/;
/** The controls that have a use for Page Up and Page Down. */
const PAGED = ".mw-slider, .mw-handle, input[type=range], textarea";

const TURNS: Record<string, number> = {
  PageDown: 1,
  ArrowRight: 1,
  ArrowDown: 1,
  PageUp: -1,
  ArrowLeft: -1,
  ArrowUp: -1,
};
/** The controls that have a use for the arrows, and the parts that they scroll. */
const ARROWED = `input, select, textarea, :is(.mw-slider, .mw-handle):not([aria-disabled=true]),
  [data-scrolls=true], .mw-sheet, .mw-sheet *`;

/** The control that has the focus because it was pressed or dragged, and not reached by a key. */
let pointedAt: EventTarget | null = null;

/** On a keyboard with no Latin letters, a shortcut goes by the key's position. */
function keyOf({ key, code }: KeyboardEvent): string {
  const isOtherScript = /^\p{L}$/u.test(key) && !/\p{Script=Latin}/u.test(key);
  return (isOtherScript ? code.replace("Key", "") : key).toLowerCase();
}

/** Windows reports AltGr, which types characters, as Ctrl with Alt. */
function isChord(event: KeyboardEvent): boolean {
  return (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
}

export function isUndo(event: KeyboardEvent): boolean {
  return Boolean(event.key) && isChord(event) && keyOf(event) === "z" && !event.shiftKey;
}

function isTyping({ target }: KeyboardEvent): boolean {
  return (target as Element).matches("textarea, input:not([type=range], [type=checkbox])");
}

/** By how many slides a key goes on, if it is for the slides. A clicker sends the Page keys. */
function turnOf(event: KeyboardEvent): number | undefined {
  const target = event.target as Element;
  if (!target.closest("[data-slides]") || event.ctrlKey || event.metaKey || event.altKey) return;
  if (PAGE_KEY.test(event.key) || !target.matches(ARROWED)) return TURNS[event.key];
}

/** Takes the keys that change the slide, before any control has seen them. */
export function turnSlidesByKey(root: HTMLElement, turn: (by: number) => void): void {
  const onKey = (event: KeyboardEvent) => {
    const by = turnOf(event);
    if (!by || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) turn(by); // a button that is held too long must not give away an answer
    // After a key, a browser draws a ring around whatever was last clicked.
    const target = event.target as HTMLElement;
    if (target === pointedAt || target.tabIndex < 0) root.focus({ preventScroll: true });
  };
  root.addEventListener("keydown", onKey, { capture: true });
}

export function isForTheHost(event: KeyboardEvent): boolean {
  if (!event.key) return false; // a browser's autofill sends such events
  if (turnOf(event)) return false;
  if (FUNCTION_KEY.test(event.key)) return true;
  if (PAGE_KEY.test(event.key)) {
    // A clicker sends these, and must not change what the lecturer has just dragged.
    return event.target === pointedAt || !(event.target as Element).matches(PAGED);
  }
  if (!isChord(event)) return event.key === "Enter" && (event.shiftKey || event.altKey);
  const key = keyOf(event);
  if (OUR_CHORDS.test(key)) return false;
  return !(isTyping(event) && TEXT_CHORDS.test(key));
}

/** Gives the focus to what holds the widget, such as a notebook's cell, or else to the page. */
function leave(root: HTMLElement, focused: HTMLElement): void {
  focused.blur();
  root.parentElement?.closest<HTMLElement>("[tabindex]")?.focus({ preventScroll: true });
}

/**
 * Keeps plain keys from the notebook, where a digit would change the cell's type. Function keys,
 * chords that the widget does not use, and the keys that run a cell bubble up to the host. Escape,
 * if no control has a use for it, leaves the widget.
 */
export function containKeys(
  root: HTMLElement,
  signal: AbortSignal,
  onHistory: (type: "undo" | "redo") => void,
): void {
  // Notebook 7 looks for shortcuts before a key reaches us, and only this attribute stops it. It
  // has to be on the focused element itself, which the notebook's selectors match first.
  const optOut = (event: KeyboardEvent) => {
    if (event.target instanceof Element && root.contains(event.target)) {
      event.target.toggleAttribute("data-lm-suppress-shortcuts", !isForTheHost(event));
    }
  };
  window.addEventListener("keydown", optOut, { capture: true, signal });
  for (const type of ["pointerdown", "gotpointercapture"]) {
    root.addEventListener(type, ({ target }) => {
      pointedAt = target;
    });
  }
  const forgetPointer = (event: Event) => {
    if (event.composedPath()[0] !== pointedAt) pointedAt = null;
  };
  window.addEventListener("focusin", forgetPointer, { signal });
  root.addEventListener("keydown", (event) => {
    const target = event.target as HTMLElement;
    if (isForTheHost(event)) {
      // The browser itself would change their values.
      if (PAGE_KEY.test(event.key) && target.matches("input[type=range], select")) {
        event.preventDefault();
      }
      return;
    }
    event.stopPropagation();
    // A held Enter presses a button once. The next outcome's × takes the place of the last one's.
    if (event.key === "Enter" && event.repeat) event.preventDefault();
    if (event.key === "Escape" && !event.defaultPrevented && !event.isComposing)
      leave(root, target);
    // A field that is being typed in has taken its undo by now.
    if (!event.key || !isChord(event) || event.defaultPrevented) return;
    if (target.matches("textarea")) return;
    const key = keyOf(event);
    if (key === "z" || key === "y") {
      event.preventDefault();
      onHistory(key === "y" || event.shiftKey ? "redo" : "undo");
    }
  });
}
