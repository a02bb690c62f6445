// A state in the page's address: `#mec=1.` and then gzipped JSON in base64url. It is only data.

import { unzipped } from "../packing";

const START = "#mec=";
const VERSION = "1";
/** In characters. Browsers take longer addresses, but little that carries them does. */
const LONGEST = 60_000;
const LONGEST_UNZIPPED = 1_000_000;

export const hasState = (hash: string) => hash.startsWith(START);

export async function addressOf(state: string): Promise<string> {
  const zipping = new Blob([state]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(zipping).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const text = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (text.length > LONGEST || state.length > LONGEST_UNZIPPED) {
    throw new Error("This is too much for a link. Use Copy code.");
  }
  return `${location.href.split("#")[0]}${START}${VERSION}.${text}`;
}

/** The state as JSON. The message of an error says what is wrong with the link. */
export async function stateIn(hash: string): Promise<string> {
  const [, version, text] = /^(\d+)\.([\w-]+)$/.exec(hash.slice(START.length, 2 * LONGEST)) ?? [];
  if (version && version !== VERSION) throw new Error("it is from a later version of this page");
  let [state, isTooLarge] = ["", (text?.length ?? 0) > LONGEST];
  try {
    const base64 = (text ?? "").replaceAll("-", "+").replaceAll("_", "/");
    const reader = unzipped(base64).body?.pipeThrough(new TextDecoderStream()).getReader();
    // In pieces, since a short text can unzip to gigabytes.
    while (reader && !isTooLarge) {
      const { done, value } = await reader.read();
      if (done) return state;
      state += value;
      isTooLarge = state.length > LONGEST_UNZIPPED;
    }
  } catch {
    throw new Error("it is damaged, or only a part of it was copied");
  }
  throw new Error("it is too large");
}
