// Which keys the widget handles, and which it leaves to the host. A chord is a key with Ctrl or Cmd.

const FUNCTION_KEY = /^F\d+$/;
/** With Ctrl or Cmd, these undo, redo and paste anywhere in the widget. */
const OUR_CHORDS = /^[zyv]$/;
/** And these edit the text in a field. */
const TEXT_CHORDS = /^([acx]|arrow\w+|home|end|backspace|delete|insert)$/;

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

function isForTheHost(event: KeyboardEvent): boolean {
  if (!event.key) return false; // a browser's autofill sends such events
  if (FUNCTION_KEY.test(event.key)) return true;
  if (!isChord(event)) return event.key === "Enter" && (event.shiftKey || event.altKey);
  const key = keyOf(event);
  if (OUR_CHORDS.test(key)) return false;
  return !(isTyping(event) && TEXT_CHORDS.test(key));
}

/**
 * Keeps plain keys from the notebook, where a digit would change the cell's type. Function keys,
 * chords that the widget does not use, and the keys that run a cell bubble up to the host.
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
  root.addEventListener("keydown", (event) => {
    if (isForTheHost(event)) return;
    event.stopPropagation();
    // A field that is being typed in has taken its undo by now.
    if (!event.key || !isChord(event) || event.defaultPrevented) return;
    if ((event.target as Element).matches("textarea")) return;
    const key = keyOf(event);
    if (key === "z" || key === "y") {
      event.preventDefault();
      onHistory(key === "y" || event.shiftKey ? "redo" : "undo");
    }
  });
}
