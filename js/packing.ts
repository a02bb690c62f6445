// Data that travels inside a page, or in its address: gzipped, in base64.

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  // Newer browsers have this, which is many times faster.
  const { fromBase64 } = Uint8Array as { fromBase64?: typeof bytesOf };
  if (fromBase64) return fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function unzipped(base64: string): Response {
  const zipped = new Response(bytesOf(base64)).body;
  return new Response(zipped?.pipeThrough(new DecompressionStream("gzip")));
}
