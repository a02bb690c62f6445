// The browser's local storage, which may be turned off, full, or hold what we did not write.

/** What the storage refused. It lasts for this visit. */
const unkept = new Map<string, string>();

export function stored<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(unkept.get(key) ?? localStorage.getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether it will outlast this visit. */
export function store(key: string, value: unknown): boolean {
  try {
    localStorage.setItem(key, JSON.stringify(value));
    unkept.delete(key);
    return true;
  } catch {
    unkept.set(key, JSON.stringify(value));
    return false;
  }
}

export function storedKeys(): string[] {
  try {
    return Object.keys(localStorage);
  } catch {
    return [];
  }
}
