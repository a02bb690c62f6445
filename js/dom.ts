// Building and patching elements. Strings always become text, never markup.

import { focusIn, keepFocus } from "./focus";

export type Attributes = Record<string, string | number | boolean | undefined>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  setAttributes(made, attributes);
  made.append(...children);
  return made;
}

/** Touches only what differs. `undefined` removes an attribute. */
export function setAttributes(target: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) target.removeAttribute(name);
    else if (target.getAttribute(name) !== String(value)) target.setAttribute(name, String(value));
  }
}

/** Rewriting the same text would make a screen reader announce it again. */
export function setText(target: Element, text: string): void {
  if (target.textContent === text) return;
  // Changing a text node is cheap. Replacing it makes JupyterLab's :has() rules run again.
  if (text && target.firstChild instanceof Text) target.firstChild.data = text;
  else target.textContent = text;
}

/** Replaces the children only if they differ, and keeps the focus if its element remains. */
export function setChildren(parent: Element, children: Element[]): void {
  const same = children.length === parent.childElementCount;
  if (same && children.every((child, i) => parent.children[i] === child)) return;
  const focused = focusIn(parent);
  parent.replaceChildren(...children);
  keepFocus(parent, focused);
}

type OnClick = (event: MouseEvent) => void;

export function button(content: string, onClick: OnClick, attributes: Attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, content);
  made.addEventListener("click", (event) => {
    if (!made.ariaDisabled) onClick(event);
  });
  return made;
}

/** A button whose picture comes from the style sheet. */
export function iconButton(icon: string, onClick: OnClick = () => {}) {
  return button("", onClick, { class: "mw-icon", "data-icon": icon });
}

export function setName(target: Element, name: string, title = name): void {
  setAttributes(target, { "aria-label": name, title });
}

/** A sentence that the tooltip shows on hover and focus. */
export function setHelp(target: Element, help: string | undefined): void {
  setAttributes(target, { "data-help": help, "aria-description": help });
}

export function setHidden(target: HTMLElement, hidden: boolean): void {
  target.toggleAttribute("hidden", hidden);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

export function uniqueId(): string {
  return Math.random().toString(36).slice(2);
}
