// The reader's ID, and where the browser keeps their work.

import { store, stored } from "../page/storage";

/** A site is known by its folder, which stays the same when it is built again. */
const SITE = location.pathname.replace(/[^/]*$/, "");

/** Work that version 0.4.0 or an earlier one kept, under a key that all sites shared, is copied. */
function siteKey(name: string, sharedName = name): string {
  const key = `mec-widget course ${SITE}: ${name}`;
  const earlier = stored(`mec-widget course: ${sharedName}`);
  if (earlier !== undefined && stored(key) === undefined) store(key, earlier);
  return key;
}

const idForm = document.querySelector<HTMLFormElement>("form#reader");
const isKept = keep("mec-widget trial", true);
if (isKept) localStorage.removeItem("mec-widget trial");
/** Where storage is blocked, the address carries the ID across the reload that uses it. */
const inTheAddress = isKept ? null : new URLSearchParams(location.hash.slice(1)).get("id");
export const id = idForm ? String(inTheAddress ?? stored(siteKey("ID")) ?? "") : "";
export const plainId = id.normalize("NFKC").replace(/\s/g, "").toUpperCase().toLowerCase();

/** Each ID has its own work. */
export const owner = id && ` for ${plainId}`;
export const keyOf = (name: string, sharedName = name) => siteKey(name + owner, sharedName + owner);

export function keep(key: string, value: unknown): boolean {
  const hasWorked = store(key, value);
  if (!hasWorked) document.getElementById("not-kept")?.removeAttribute("hidden");
  return hasWorked;
}

/** A sandboxed frame may forbid submitting a form, but its first button still gets the click. */
export function onSubmit(form: HTMLFormElement, act: () => void): void {
  form.querySelector("button")?.addEventListener("click", (event) => {
    event.preventDefault();
    if (form.reportValidity()) act();
  });
}

export function showVerdict(output: HTMLOutputElement | null, words: string): void {
  if (output) [output.value, output.dataset.verdict] = [words, words.split(".")[0]];
}

/** The page starts again for a new ID, with that ID's work. */
export function askForTheId(): void {
  const field = idForm?.querySelector("input");
  if (!idForm || !field) return;
  field.value = id;
  onSubmit(idForm, () => {
    const typed = field.value.trim();
    if (typed === id && !isKept) return; // a reload would lose the work
    if (!keep(siteKey("ID"), typed)) location.hash = String(new URLSearchParams({ id: typed }));
    location.reload();
  });
  if (!id) return;
  document.body.dataset.id = id;
  idForm.querySelector("output")?.append(`This page now shows the work of ${id}.`);
}
